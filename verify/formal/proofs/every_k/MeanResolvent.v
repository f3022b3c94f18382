(* The mean trace of the inverse of a gap is at least the ratio mu'/(n mu), and what follows from equality. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement General Positive Factorisation Forms Definite Mu Strings Tangent Gap.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* The tangent at h / (1 + h) shows that g < 1, and then the tangent at c gives the bound. *)
Lemma under_tangents (F : numFieldType) (c g h : F) : 0 <= g -> 0 <= h ->
  (forall u, u \is Num.real -> g - u ^+ 2 <= (1 - u) ^+ 2 * h) -> c <= g -> c < 1 /\ c / (1 - c) <= h.
Proof.
move=> g_ge0 h_ge0 tangent c_le; have sum_gt0 : 0 < 1 + h by rewrite ltr_paddr ?ltr01.
have c_lt1 : c < 1.
  apply: le_lt_trans c_le (@le_lt_trans _ _ (h / (1 + h)) _ _ _ _); last first.
    by rewrite ltr_pdivr_mulr // mul1r ltr_addr ltr01.
  have := tangent _ (ger0_real (divr_ge0 h_ge0 (ltW sum_gt0))); rewrite ler_subl_addr; congr (_ <= _).
  by field; apply: lt0r_neq0.
split=> //; have rest_gt0 : 0 < 1 - c by rewrite subr_gt0.
rewrite -(ler_pmul2l (exprn_gt0 2 rest_gt0)); apply: le_trans (tangent c _); last by rewrite (ler_real c_le) ger0_real.
have -> : (1 - c) ^+ 2 * (c / (1 - c)) = c - c ^+ 2 by field; apply: lt0r_neq0.
by rewrite ler_add2r.
Qed.

Section MeanResolvent.

Variables (C : numClosedFieldType) (k n d : nat) (P : 'I_k -> 'I_n.+1 -> 'M[C]_d.+1) (t : C).
Hypotheses (measP : forall x, measurement (P x)) (idemP : forall x a, P x a *m P x a = P x a).
Implicit Types (B : {set 'I_k}) (j : {ffun 'I_k -> 'I_n.+1}).

Local Notation N := (n.+1%:R : C).
Local Notation D := (d.+1%:R : C).
Local Notation exceeded := (exceeds P t).
Local Notation c := (ratio n t).

Let N_gt0 : 0 < N. Proof. by rewrite ltr0n. Qed.
Let D_gt0 : 0 < D. Proof. by rewrite ltr0n. Qed.
Let posP x a : positive (P x a). Proof. exact: (measP x).1. Qed.

Let exceeded_without B x : exceeded B -> exceeded (B :\ x).
Proof. by move/(exceeds_subset measP); apply; apply: subD1set. Qed.

(* G_B, its corner P_x G_B P_x, and their mean traces. Each mean is scaled so that the identity would give 1. *)
Definition inverse B j := invmx (gap P t B j).

Definition corner B x j := P x (j x) *m inverse B j *m P x (j x).

Definition gamma B := \tr (mean (inverse B)) / D.

Definition corner_mean B x := N * \tr (mean (corner B x)) / D.

Lemma gamma_ge0 B : exceeded B -> 0 <= gamma B.
Proof. by move=> exB; rewrite divr_ge0 ?ler0n ?mean_ge0 // => j; apply: positive_inverse. Qed.

Lemma corner_mean_ge0 B x : exceeded B -> 0 <= corner_mean B x.
Proof.
move=> exB; rewrite divr_ge0 ?mulr_ge0 ?ler0n ?mean_ge0 // => j.
by rewrite /corner -{1}(positive_hermitian (@posP x (j x))); apply/positive_sandwich/positive_inverse.
Qed.

Lemma trace_corner B x : \tr (mean (corner B x)) = \tr (mean (fun j => P x (j x) *m inverse B j)).
Proof. by rewrite !trace_mean; under eq_bigr do rewrite mxtrace_mulC mulmxA idemP. Qed.

Lemma trace_corner_outside B x : x \notin B -> \tr (mean (corner B x)) = gamma B * (D / N).
Proof.
move=> outside; rewrite trace_corner mean_effect // => [|j a]; last by rewrite /inverse gap_ignores.
by rewrite mxtraceZ mulrA divfK ?lt0r_neq0 // mulrC.
Qed.

Lemma trace_effect x : \tr (mean (fun j => P x (j x))) = D / N.
Proof.
by rewrite -(eq_mean (fun j => mulmx1 (P x (j x)))) mean_effect // mean_const mxtraceZ mxtrace1 mulrC.
Qed.

(* The mean trace of t G_B = 1 + the sum of the P_x G_B. *)
Lemma gammaE B : exceeded B -> t * gamma B = 1 + N^-1 * \sum_(x in B) corner_mean B x.
Proof.
move=> exB; have expand j : t *: inverse B j = 1%:M + \sum_(x in B) P x (j x) *m inverse B j.
  by rewrite -(mulmxV (exB j).2) -mulmx_suml -mulmxDl subrK mul_scalar_mx.
rewrite mulrA -mxtraceZ -meanZ (eq_mean expand) meanD mean_const mean_sum mxtraceD mxtrace1 mulrDl.
rewrite mulfV ?lt0r_neq0 // raddf_sum mulr_suml mulr_sumr; congr (_ + _); apply: eq_bigr => x _.
by rewrite /corner_mean -mulrA mulKf ?lt0r_neq0 // trace_corner.
Qed.

Lemma exceeded_gt0 B : exceeded B -> 0 < t.
Proof.
move=> /(exceeds_subset measP)/(_ (sub0set B)) ex0; have := gammaE ex0; rewrite big_set0 mulr0 addr0 => product.
rewrite lt0r -invr_ge0 (mulr1_eq product) gamma_ge0 // andbT.
by apply: contra_eq_neq product => ->; rewrite mul0r eq_sym oner_neq0.
Qed.

(* From B without x to B. *)
Section Step.

Variables (B : {set 'I_k}) (x : 'I_k).
Hypotheses (exB : exceeded B) (xB : x \in B).

Let rest u j := remainder (gap P t (B :\ x) j) (P x (j x)) u.

Let def_after j : definite (gap P t (B :\ x) j - P x (j x)). Proof. by rewrite -gap_without. Qed.

Lemma positive_rest u j : u \is Num.real -> positive (rest u j).
Proof. by apply: positive_remainder => //; apply: exceeded_without. Qed.

Lemma trace_rest u : \tr (mean (rest u)) = ((1 - u) ^+ 2 * corner_mean B x - (gamma (B :\ x) - u ^+ 2)) * (D / N).
Proof.
have expand j : rest u j = (1 - u) ^+ 2 *: corner B x j - (corner (B :\ x) x j - u ^+ 2 *: P x (j x)).
  by rewrite /rest /remainder -gap_without.
rewrite (eq_mean expand) !meanB !meanZ !raddfB /= !(mxtraceZ (_ ^+ 2)) (trace_corner_outside (not_in_without B x)).
rewrite trace_effect /corner_mean; move: N D N_gt0 D_gt0 => N' D' N'_gt0 D'_gt0.
by field; rewrite !lt0r_neq0.
Qed.

Lemma corner_mean_ge u : u <= gamma (B :\ x) -> u < 1 /\ u / (1 - u) <= corner_mean B x.
Proof.
apply: under_tangents => [||v real_v]; [exact/gamma_ge0/exceeded_without | exact: corner_mean_ge0 |].
by have := mean_ge0 (fun j => positive_rest j real_v); rewrite trace_rest pmulr_lge0 ?divr_gt0 // subr_ge0.
Qed.

Lemma corner_mean_eq u : u <= gamma (B :\ x) -> corner_mean B x = u / (1 - u) ->
  gamma (B :\ x) = u /\ forall j, corner (B :\ x) x j = u *: P x (j x).
Proof.
move=> u_le tight; have [u_lt1 _] := corner_mean_ge u_le.
have real_u : u \is Num.real by rewrite (ler_real (ltW u_lt1)) real1.
have pos_rest j := positive_rest j real_u.
have total : \tr (mean (rest u)) = (u - gamma (B :\ x)) * (D / N).
  by rewrite trace_rest tight; congr (_ * _); field; rewrite lt0r_neq0 ?subr_gt0.
have equal : gamma (B :\ x) = u.
  by apply/le_anti; have := mean_ge0 pos_rest; rewrite total pmulr_lge0 ?divr_gt0 // subr_ge0 => ->.
split=> // j; apply: remainder_eq0 => //; first exact: exceeded_without.
by apply: (mean_eq0 pos_rest); rewrite total equal subrr mul0r.
Qed.

End Step.

Lemma excess B l : exceeded B -> #|B| = l.+1 -> 0 < value n t l -> 0 < value n t l.+1 ->
  t * (gamma B - c l.+1) = N^-1 * \sum_(x in B) (corner_mean B x - c l / (1 - c l)).
Proof.
move=> exB size_B before after; rewrite mulrBr gammaE // ratioS ?lt0r_neq0 // sumrB sumr_const size_B.
by rewrite opprD addrACA subrr add0r mulrBr.
Qed.

Theorem mean_resolvent B : exceeded B -> 0 < value n t #|B| /\ c #|B| <= gamma B.
Proof.
elim/proper_ind: B => B IH exB; have t_gt0 := exceeded_gt0 exB.
have [B0 | [x xB]] := set_0Vmem B.
  by rewrite -(ler_pmul2l t_gt0) gammaE // B0 cards0 big_set0 mulr0 addr0 ratio0 ?lt0r_neq0 // value0 exprn_gt0.
have size_B := card_without xB; move: #|B :\ x| size_B => l size_B.
have smaller y : y \in B -> 0 < value n t l /\ c l <= gamma (B :\ y).
  by move=> yB; have := card_without yB; rewrite size_B => -[->]; apply/IH/exceeded_without/exB/properD1.
have [before /(corner_mean_ge exB xB)[c_lt1 _]] := smaller x xB.
have after : 0 < value n t l.+1 by rewrite value_ratio ?lt0r_neq0 // mulr_gt0 ?subr_gt0.
rewrite size_B -subr_ge0 -(pmulr_rge0 _ t_gt0) excess // pmulr_rge0 ?invr_gt0 //; split=> //.
by apply: sumr_ge0 => y yB; rewrite subr_ge0; case: (corner_mean_ge exB yB (smaller y yB).2).
Qed.

Theorem equality_descends B x : exceeded B -> x \in B -> gamma B = c #|B| ->
  gamma (B :\ x) = c #|B :\ x| /\ forall j, corner (B :\ x) x j = c #|B :\ x| *: P x (j x).
Proof.
move=> exB xB equal; have [before c_le] := mean_resolvent (exceeded_without x exB).
have [after _] := mean_resolvent exB; rewrite (card_without xB) in after equal.
apply: corner_mean_eq => //; apply: subr0_eq; have /esym/eqP := excess exB (card_without xB) before after.
rewrite equal subrr mulr0 mulf_eq0 invr_eq0 (gt_eqF N_gt0) => /eqP/psumr_eq0P; apply=> // y yB.
have [_] := mean_resolvent (exceeded_without y exB).
by have := card_without xB; rewrite (card_without yB) subr_ge0 => -[->] /(corner_mean_ge exB yB)[].
Qed.

End MeanResolvent.

Theorem selected_sum_bound (C : numClosedFieldType) k n d (P : 'I_k -> 'I_n.+1 -> 'M[C]_d.+1) t :
    (forall x, measurement (P x)) -> (forall x a, P x a *m P x a = P x a) ->
  above t%:M P -> lambda_at_most k n.+1 t.
Proof.
move=> measP idemP aboveP z /(exceeds_above measP setT aboveP)/(mean_resolvent measP idemP)[].
by rewrite cardsT card_ord.
Qed.
