(* The gap between a number t and a selected sum over some of the settings. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement General Positive Forms Definite Strings.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Gap.

Variables (C : numClosedFieldType) (k n d : nat) (P : 'I_k -> 'I_n.+1 -> 'M[C]_d).
Hypothesis measP : forall x, measurement (P x).
Implicit Types (B D : {set 'I_k}) (j : {ffun 'I_k -> 'I_n.+1}) (t : C).

Definition gap t B j := t%:M - \sum_(x in B) P x (j x).

Definition exceeds t B := forall j, definite (gap t B j).

Lemma gap_without t B x j : x \in B -> gap t B j = gap t (B :\ x) j - P x (j x).
Proof. by move=> xB; rewrite /gap (big_setD1 x) //= opprD addrA addrAC. Qed.

Lemma gap_all t j : gap t setT j = t%:M - \sum_x P x (j x).
Proof. by congr (_ - _); apply: eq_bigl => x; rewrite inE. Qed.

Lemma gap_ignores t B x : x \notin B -> ignores x (gap t B).
Proof. by move=> /memPn other j a; congr (_ - _); apply: eq_bigr => y /other/change_other->. Qed.

Lemma gap_subset t B D j : D \subset B -> exists2 S, positive S & gap t D j = gap t B j + S.
Proof.
move=> /setIidPr inside; exists (\sum_(x in B :\: D) P x (j x)).
  by apply: positive_sum => x; apply: (measP x).1.
by rewrite /gap [in RHS](big_setID D) inside /= opprD addrA subrK.
Qed.

Lemma exceeds_subset t B D : exceeds t B -> D \subset B -> exceeds t D.
Proof. by move=> exceeded inside j; have [S posS ->] := gap_subset t j inside; apply: definiteD. Qed.

Lemma above_gap t B j : above t%:M P -> positive (gap t B j).
Proof. by move=> aboveP; have [S posS ->] := gap_subset t j (subsetT B); rewrite gap_all; apply: positiveD. Qed.

Lemma exceeds_above t z B : above t%:M P -> t < z -> exceeds z B.
Proof.
move=> aboveP larger j; rewrite /gap -[z](subrK t) raddfD /= -addrA.
by apply: definiteD; [apply: definite_scalar; rewrite subr_gt0 | apply: above_gap].
Qed.

(* Take the mean over the outcomes of a missing setting: the gap is at least 1/n. *)
Lemma exceeds_proper t B x : above t%:M P -> x \notin B -> exceeds t B.
Proof.
move=> aboveP missing j; have N_gt0 : 0 < n.+1%:R^-1 :> C by rewrite invr_gt0 ltr0n.
have : positive (n.+1%:R^-1 *: \sum_a gap t (x |: B) (change j x a)).
  by apply: positiveZ (ltW N_gt0) _; apply: positive_sum => a; apply: above_gap.
under eq_bigr do rewrite (gap_without _ _ (setU11 x B)) setU1K // gap_ignores // change_same.
rewrite sumrB (measP x).2 sumr_const card_ord scalerBr -[gap _ _ _ *+ _]scaler_nat scalerK ?pnatr_eq0 // scalemx1.
by move/(definiteD (definite_scalar d N_gt0)); rewrite addrC subrK.
Qed.

Lemma positive_complement x a : positive (1%:M - P x a).
Proof. by rewrite -(measP x).2 (bigD1 a) //= addrC addKr; apply/positive_sum/(measP x).1. Qed.

Lemma above_k : above k%:R%:M P.
Proof.
move=> j; rewrite -[k in k%:R]card_ord raddfMn -sumr_const -sumrB.
by apply: positive_sum => x; apply: positive_complement.
Qed.

End Gap.
