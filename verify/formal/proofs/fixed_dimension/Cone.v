(* The cone of good points (N; T, s), and when a matrix of rank one can be taken from N without leaving it. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement Positive Factorisation Forms Definite Determinant.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Two lines start above 0. The second is above 0 at 1, and under the first while that is above 0. So is the first. *)
Lemma vanishes_no_sooner (F : numFieldType) (p q b c : F) : 0 < p -> 0 < q -> 0 <= c -> 0 < q - b ->
  (forall u, 0 < u -> 0 < p - u * c -> q - u * b <= p - u * c) -> 0 < p - c.
Proof.
move=> p_gt0 q_gt0 c_ge0 end_gt0 under; have sum_gt0 := ltr_paddl c_ge0 end_gt0.
pose u := p / (c + (q - b)); have u_gt0 : 0 < u by apply: divr_gt0.
have first_line : p - u * c = u * (q - b) by rewrite /u; field; apply: lt0r_neq0.
have := under u u_gt0; rewrite first_line mulr_gt0 // mulrBr ler_add2r ler_pmull // => /(_ isT).
by rewrite ler_pdivl_mulr // mul1r => /(lt_le_trans _)-/(_ c); rewrite ltr_addl (subr_gt0 c); apply.
Qed.

Section Cone.

Variables (C : numClosedFieldType) (d : nat) (I : Type) (T : I -> 'M[C]_d) (s : I -> C).
Implicit Types (xs : seq I) (N B X : 'M[C]_d) (y : 'cV[C]_d).

(* The mixed characteristic polynomial p of the settings xs, and its gradient in N. *)
Fixpoint mixed xs N : C :=
  if xs is x :: rest then
    mixed rest N - (s x)^-1 * \sum_m (mixed rest N - mixed rest (N - outer (col m (T x))))
  else \det N.

Fixpoint gradient xs N : 'M[C]_d :=
  if xs is x :: rest then
    gradient rest N - (s x)^-1 *: \sum_m (gradient rest N - gradient rest (N - outer (col m (T x))))
  else \adj N.

Lemma mixed_affine xs N t y : mixed xs (N - t *: outer y) = mixed xs N - t * form (gradient xs N) y y.
Proof.
elim: xs N => [|x xs IH] N /=; first by rewrite scalemxAr det_rank_one -!scalemxAl mxE.
rewrite formB formZ form_sum; set drop := \sum_m (mixed xs N - _); set drop' := \sum_m form _ y y.
rewrite [\sum_m _](_ : _ = drop - t * drop'); first by rewrite IH; ring.
rewrite mulr_sumr -sumrB; apply: eq_bigr => m _; rewrite [N - _ - _]addrAC !IH formB.
by rewrite mulrBr !opprD addrACA.
Qed.

Lemma mixed_cons x xs N :
  mixed (x :: xs) N = mixed xs N - (s x)^-1 * \sum_m form (gradient xs N) (col m (T x)) (col m (T x)).
Proof. by rewrite /=; congr (_ - _ * _); apply: eq_bigr => m _; rewrite -[outer _]scale1r mixed_affine; ring. Qed.

(* With no setting, the resolvent is the inverse of N. *)
Definition resolvent xs N := (mixed xs N)^-1 *: gradient xs N.

(* y y* / u can be taken from N exactly if u exceeds the cost of y. *)
Definition cost xs N y := form (resolvent xs N) y y.

Definition load xs N X := \tr (adjoint X *m resolvent xs N *m X).

Fixpoint good xs N : Prop :=
  if xs is x :: rest then [/\ good rest N, 0 < s x & load rest N (T x) < s x] else definite N.

Lemma loadE xs N X : load xs N X = \sum_m cost xs N (col m X).
Proof. exact: trace_by_columns. Qed.

Lemma mixed_cost xs N t y : 0 < mixed xs N -> mixed xs (N - t *: outer y) = mixed xs N * (1 - t * cost xs N y).
Proof. by move/lt0r_neq0=> nonzero; rewrite mixed_affine /cost formZ; field. Qed.

Lemma mixed_load x xs N : 0 < mixed xs N -> mixed (x :: xs) N = mixed xs N * (1 - load xs N (T x) / s x).
Proof.
move/lt0r_neq0=> nonzero; rewrite mixed_cons loadE; under [in RHS]eq_bigr do rewrite /cost formZ.
by rewrite -mulr_sumr; move: (s x)^-1 => t; field.
Qed.

Lemma good_mixed xs N : good xs N -> 0 < mixed xs N.
Proof.
elim: xs => [|x xs IH]; first exact: definite_det.
by case=> /IH p_gt0 s_gt0 light; rewrite mixed_load // mulr_gt0 // subr_gt0 ltr_pdivr_mulr // mul1r.
Qed.

Lemma mixed_gt0 xs N u y : good xs N -> 0 < u -> (0 < mixed xs (N - u^-1 *: outer y)) = (cost xs N y < u).
Proof.
by move=> /good_mixed p_gt0 u_gt0; rewrite mixed_cost // pmulr_rgt0 // subr_gt0 ltr_pdivr_mull // mulr1.
Qed.

Lemma cost_le xs N y a : good xs N -> 0 <= a ->
  (forall e, 0 < e -> good xs (N - (a + e)^-1 *: outer y)) -> cost xs N y <= a.
Proof.
move=> goodN a_ge0 stays; apply/ler_addgt0Pr => e e_gt0.
by rewrite ltW // -mixed_gt0 ?(ltr_paddl a_ge0) //; apply/good_mixed/stays.
Qed.

(* The two facts that are proved together, by induction on the settings. *)
Definition can_grow xs := forall N B, good xs N -> positive B -> good xs (N + B).

Definition can_shrink xs := forall N u y, good xs N -> 0 < u -> cost xs N y < u -> good xs (N - u^-1 *: outer y).

Lemma can_shrink_nil : can_shrink [::].
Proof.
move=> N u y defN u_gt0 cheap; have [posN unitN] := defN; split; last first.
  by rewrite unitmxE unitfE lt0r_neq0 // (mixed_gt0 y defN).
rewrite -(mulKVmx unitN y); apply: cauchy_schwarz => //.
rewrite -form_sandwich mulmxK // (positive_hermitian (positive_inverse defN)).
by rewrite /invmx unitN; apply: ltW.
Qed.

Section Step.

Variables (x : I) (xs : seq I).
Hypotheses (grows : can_grow xs) (shrinks : can_shrink xs).

Lemma cost_ge0_of_growth N y : good xs N -> 0 <= cost xs N y.
Proof.
move=> goodN; have p_gt0 := good_mixed goodN.
have on_ray t : 0 <= t -> 0 < 1 + t * cost xs N y.
  move/(positive_outer y)/(grows goodN)/good_mixed.
  by rewrite -[t *: _]opprK -scaleNr mixed_cost // pmulr_rgt0 // mulNr opprK.
have := gtr0_real (on_ray 1 ler01); rewrite mul1r rpredDl ?real1 // => /real_ge0P[] // cost_lt0.
have := on_ray (- (cost xs N y)^-1).
by rewrite oppr_ge0 invr_le0 ltW // mulNr mulVf ?ltr0_neq0 // subrr ltxx => /(_ isT).
Qed.

Lemma can_grow_cons : can_grow (x :: xs).
Proof.
move=> N B [goodN s_gt0 light] posB; have goodNB := grows goodN posB; split=> //.
apply: le_lt_trans light; rewrite !loadE; apply: ler_sum => m _.
have cost_ge0 := cost_ge0_of_growth (col m (T x)) goodN.
apply: cost_le => // e e_gt0; rewrite addrAC; apply: grows posB.
by apply: shrinks; rewrite ?ltr_addl ?(ltr_paddl cost_ge0).
Qed.

Lemma mixed_cons_le N : good xs N -> 0 < s x -> mixed (x :: xs) N <= mixed xs N.
Proof.
move=> goodN /ltW s_ge0; have p_gt0 := good_mixed goodN.
rewrite mixed_load // ger_pmulr // ger_addl oppr_le0 divr_ge0 // loadE sumr_ge0 // => m _.
exact: cost_ge0_of_growth.
Qed.

Lemma can_shrink_cons : can_shrink (x :: xs).
Proof.
move=> N u y goodN' u_gt0; rewrite -mixed_gt0 // => longer_gt0.
have [goodN s_gt0 _] := goodN'; have p_gt0 := good_mixed goodN; have q_gt0 := good_mixed goodN'.
have stays t : 0 < t -> 0 < mixed xs (N - t *: outer y) -> good xs (N - t *: outer y).
  by rewrite -invr_gt0 -{2 3}[t]invrK => t_gt0; rewrite mixed_gt0 //; apply: shrinks.
have shorter_gt0 : 0 < mixed xs (N - u^-1 *: outer y).
  move: longer_gt0; rewrite !mixed_affine => /(vanishes_no_sooner p_gt0 q_gt0); apply=> [|t t_gt0].
    have := cost_ge0_of_growth y goodN; rewrite /cost formZ !pmulr_rge0 ?invr_gt0 //.
  rewrite !(mulrA t) -!mixed_affine => p'_gt0.
  by apply: mixed_cons_le s_gt0; apply: stays p'_gt0; apply: divr_gt0.
split=> //; first by apply: stays; rewrite ?invr_gt0.
by move: longer_gt0; rewrite mixed_load // pmulr_rgt0 // subr_gt0 ltr_pdivr_mulr // mul1r.
Qed.

End Step.

Lemma grows_and_shrinks xs : can_grow xs /\ can_shrink xs.
Proof.
elim: xs => [|x xs [grows shrinks]]; first by split; [apply: definiteD | apply: can_shrink_nil].
by split; [apply: can_grow_cons | apply: can_shrink_cons].
Qed.

Theorem good_above xs N N' : good xs N -> positive (N' - N) -> good xs N'.
Proof. by move=> goodN /((grows_and_shrinks xs).1 _ _ goodN); rewrite addrC subrK. Qed.

Theorem cost_ge0 xs N y : good xs N -> 0 <= cost xs N y.
Proof. exact/cost_ge0_of_growth/(grows_and_shrinks xs).1. Qed.

Theorem good_shrink xs N y e : good xs N -> 0 < e -> good xs (N - (cost xs N y + e)^-1 *: outer y).
Proof.
move=> goodN e_gt0; apply: (grows_and_shrinks xs).2; rewrite ?ltr_addl //.
exact/ltr_paddl/e_gt0/cost_ge0.
Qed.

End Cone.
