(* For a k-UM, the inverse of a gap is Q / mu, where Q is a sum over products of distinct effects. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement General Unbiased Positive Factorisation Forms Mu Strings Gap Orderings.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Numerator.

Variables (C : numClosedFieldType) (k n d : nat) (A : 'I_k -> 'I_n.+1 -> 'M[C]_d.+1) (t : C).
Hypotheses (measA : forall x, measurement (A x)) (t_gt0 : 0 < t).
Implicit Types (B D : {set 'I_k}) (j : {ffun 'I_k -> 'I_n.+1}).

Local Notation W := (all_orderings A).

Let t_neq0 : t != 0. Proof. exact: lt0r_neq0. Qed.

Definition coefficient l m := value n t (l - m) / t ^+ m.+1.

Definition numerator B j := \sum_(D : {set 'I_k} | D \subset B) coefficient #|B| #|D| *: W D j.

Local Notation Q := numerator.

Lemma numerator_hermitian B j : hermitian (Q B j).
Proof.
rewrite /hermitian /numerator big_mkcond adjoint_sum; apply: eq_bigr => D _; case: ifP => _; last exact: adjoint0.
by rewrite adjointZ orderings_hermitian // conj_Creal // rpred_div ?rpredX ?value_real ?gtr0_real.
Qed.

Lemma numerator_ignores B x : x \notin B -> ignores x (Q B).
Proof.
by move=> outside j a; apply: eq_bigr => D /subsetP inside; rewrite orderings_ignore // (contra (inside x)).
Qed.

Lemma numerator_left B j : t *: Q B j = (value n t #|B|)%:M + \sum_(x in B) A x (j x) *m Q (B :\ x) j.
Proof.
rewrite {1}/numerator (bigD1 set0) ?sub0set //= scalerDr orderings0 cards0 scalerA scalemx1.
congr (_%:M + _); first by rewrite /coefficient subn0 mulrC divfK.
under eq_bigr => D /andP[_ nonempty] do rewrite orderingsE // scaler_sumr.
rewrite (exchange_big_dep (mem B)) /= => [|D x /andP[/subsetP inside _] /inside //].
rewrite scaler_sumr; apply: eq_bigr => x xB; rewrite scaler_sumr mulmx_sumr.
rewrite (reindex_onto (fun D => x |: D) (fun D => D :\ x)) /= => [|D /andP[_ /setD1K] //].
have same D : ((x |: D) :\ x == D) = (x \notin D).
  by apply/eqP/idP=> [<- | /setU1K //]; apply: not_in_without.
apply: eq_big => [D | D /andP[_]].
  by rewrite same setU11 subsetD1 subUset setU_eq0 -cards_eq0 cards1 sub1set xB !andbT.
rewrite same => outside; rewrite setU1K // cardsU1 outside (card_without xB) -scalemxAr scalerA /coefficient subSS.
by rewrite exprS invfM mulrCA mulVKf.
Qed.

Lemma numerator_right B j : t *: Q B j = (value n t #|B|)%:M + \sum_(x in B) Q (B :\ x) j *m A x (j x).
Proof.
have /(congr1 (@adjoint _ _ _)) := numerator_left B j.
rewrite adjointZ geC0_conj ?ltW // numerator_hermitian adjointD adjoint_scalar ?value_real ?gtr0_real // => ->.
rewrite -!big_enum adjoint_sum; congr (_ + _); apply: eq_bigr => x _.
by rewrite adjointM numerator_hermitian (positive_hermitian ((measA x).1 _)).
Qed.

Lemma mean_numerator B : mean (Q B) = (slope n t #|B|)%:M.
Proof.
elim/proper_ind: B => B IH; apply: (scalerI t_neq0).
rewrite -meanZ (eq_mean (numerator_left B)) meanD mean_const mean_sum scale_scalar_mx slopeE raddfD /=; congr (_ + _).
rewrite -mulrA mulr_natl raddfMn -sumr_const; apply: eq_bigr => x xB.
rewrite mean_effect //; last exact/numerator_ignores/not_in_without.
by rewrite IH ?properD1 // (card_without xB) scale_scalar_mx.
Qed.

(* Between two copies of an effect of x, Q can be replaced by its mean. *)
Definition flat_to x B := forall j, A x (j x) *m Q B j *m A x (j x) = slope n t #|B| *: A x (j x).

(* The defects of Q are triangular in those of the sums over orderings. *)
Lemma flat_unbiased x B : (forall D, D \proper B -> unbiased_to A x D) -> flat_to x B <-> unbiased_to A x B.
Proof.
move=> smaller; suff defect j : A x (j x) *m Q B j *m A x (j x) - slope n t #|B| *: A x (j x) =
    coefficient #|B| #|B| *: (A x (j x) *m W B j *m A x (j x) - weight C n #|B| *: A x (j x)).
  have /negPf nonzero : coefficient #|B| #|B| != 0 by rewrite /coefficient subnn value0 mulf_neq0 ?invr_eq0 ?expf_neq0.
  split=> relation j; apply/eqP; have /(congr1 (eq_op^~ 0)) := defect j; rewrite scaler_eq0 nonzero !subr_eq0 /=.
    by move<-; apply/eqP.
  by move->; apply/eqP.
rewrite -mul_scalar_mx -mean_numerator mean_sum mulmx_sumr !mulmx_suml -sumrB.
under eq_bigr do rewrite meanZ mean_orderings // -scalemxAr -!scalemxAl mul_scalar_mx -scalerBr.
rewrite (bigD1 B) //= big1 ?addr0 // => D; rewrite andbC -properEneq => /smaller->.
by rewrite subrr scaler0.
Qed.

Lemma um_flat x B : algebraic_um A -> x \notin B -> flat_to x B.
Proof.
move=> umA outside; apply/flat_unbiased; last exact: heredity.
by move=> D /proper_sub/subsetP inside; apply: heredity (contra (inside x) outside).
Qed.

Definition flat_inside B := forall D x, D \subset B -> x \in D -> flat_to x (D :\ x).

Lemma numerator_absorbs B x j : flat_inside B -> x \in B -> Q B j *m A x (j x) = Q (B :\ x) j *m A x (j x).
Proof.
elim/proper_ind: B => B IH flatB xB; apply: (scalerI t_neq0).
rewrite !scalemxAl !numerator_left (big_setD1 x) //= !mulmxDl (flatB B) // !mul_scalar_mx addrA -scalerDl.
rewrite (card_without xB) valueS subrK !mulmx_suml; congr (_ + _); apply: eq_bigr => y /setD1P[other yB].
rewrite -!mulmxA withoutC IH ?properD1 //; last by rewrite !inE eq_sym other.
by move=> D z inside; apply/flatB/(subset_trans inside)/subD1set.
Qed.

Theorem numerator_gap B j : flat_inside B -> Q B j *m gap A t B j = (value n t #|B|)%:M.
Proof.
move=> flatB; rewrite mulmxBr mul_mx_scalar numerator_right mulmx_sumr.
by rewrite (eq_bigr _ (fun x => numerator_absorbs j flatB)) addrK.
Qed.

Lemma um_flat_inside B : algebraic_um A -> flat_inside B.
Proof. by move=> umA D x _ _; apply/um_flat/not_in_without. Qed.

End Numerator.
