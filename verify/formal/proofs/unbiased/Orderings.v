(* The sum over all orderings of some settings, and the heredity of algebraic k-UMs. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement General Unbiased Positive Factorisation Strings.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Orderings.

Variables (C : numClosedFieldType) (k n d : nat) (A : 'I_k -> 'I_n.+1 -> 'M[C]_d.+1).
Hypothesis measA : forall x, measurement (A x).
Implicit Types (B D : {set 'I_k}) (j : {ffun 'I_k -> 'I_n.+1}).

Local Notation W := (all_orderings A).
Local Notation N := (n.+1%:R : C).

Lemma orderings0 j : W set0 j = 1%:M.
Proof. by rewrite /all_orderings enum_set0 big_seq1 big_nil. Qed.

Lemma orderingsE B j : B != set0 -> W B j = \sum_(x in B) A x (j x) *m W (B :\ x) j.
Proof.
rewrite -card_gt0 cardE => /permutationsE by_first.
rewrite {1}/all_orderings (perm_big _ by_first) big_allpairs_dep undup_id ?enum_uniq // big_enum /=.
apply: eq_bigr => x _; rewrite mulmx_sumr; under eq_bigr do rewrite big_cons.
apply/perm_big/perm_permutations/uniq_perm => [||y]; rewrite ?rem_uniq ?enum_uniq //.
by rewrite mem_enum in_setD1 mem_rem_uniq ?enum_uniq // -[y \in B]mem_enum.
Qed.

Lemma orderings_hermitian B j : hermitian (W B j).
Proof.
have reversed : perm_eq (permutations (enum B)) (map rev (permutations (enum B))).
  apply: uniq_perm => [||s]; rewrite ?(map_inj_uniq (can_inj revK)) ?permutations_uniq //.
  by rewrite -{2}[s]revK (mem_map (can_inj revK)) !mem_permutations perm_rev.
rewrite /hermitian adjoint_sum [RHS](perm_big _ reversed) big_map; apply: eq_bigr => s _.
elim: s => [|x s IH]; first by rewrite big_nil adjoint1.
by rewrite big_cons adjointM IH (positive_hermitian ((measA x).1 _)) rev_cons -cats1 mulmxE big_cat big_seq1.
Qed.

Lemma orderings_ignore B x : x \notin B -> ignores x (W B).
Proof.
move=> /memPn other j a; apply: eq_big_seq => s; rewrite mem_permutations => /perm_mem same.
by apply: eq_big_seq => y; rewrite same mem_enum => /other/change_other->.
Qed.

(* The mean of a sum over the orderings of l settings. *)
Definition weight l := l`!%:R / N ^+ l.

Lemma weightS l : weight l.+1 = l.+1%:R * (N^-1 * weight l).
Proof. by rewrite /weight factS natrM exprS invfM -!mulrA [_`!%:R * _]mulrCA. Qed.

Lemma mean_orderings B : mean (W B) = (weight #|B|)%:M.
Proof.
elim/proper_ind: B => B IH; have [-> | nonempty] := eqVneq B set0.
  by rewrite (eq_mean orderings0) mean_const cards0 /weight divr1.
rewrite (eq_mean (fun j => orderingsE j nonempty)) mean_sum (eq_bigr (fun=> (N^-1 * weight #|B|.-1)%:M)) => [|x xB].
  by move: nonempty; rewrite sumr_const -card_gt0 -raddfMn; case: #|B| => // l _; rewrite weightS mulr_natl.
rewrite mean_effect //; last exact/orderings_ignore/not_in_without.
by rewrite IH ?properD1 // (card_without xB) scale_scalar_mx.
Qed.

(* The effects of y sum to 1, in each of the places where y can stand. *)
Lemma sum_orderings B y j : y \in B -> \sum_b W B (change j y b) = W (B :\ y) j *+ #|B|.
Proof.
elim/proper_ind: B => B IH yB; have nonempty : B != set0 by apply/set0Pn; exists y.
under eq_bigr do rewrite orderingsE // (big_setD1 y) //= change_same orderings_ignore ?not_in_without //.
rewrite big_split /= -mulmx_suml (measA y).2 mul1mx (card_without yB) mulrS exchange_big /=; congr (_ + _).
have [-> | others] := eqVneq (B :\ y) set0; first by rewrite big_set0 cards0.
rewrite [in RHS]orderingsE // -sumrMnl; apply: eq_bigr => x /setD1P[other xB].
under eq_bigr do rewrite change_other //.
rewrite -mulmx_sumr IH ?properD1 ?inE 1?eq_sym ?other // withoutC raddfMn; congr (_ *+ _).
by apply: succn_inj; rewrite -!card_without.
Qed.

Definition unbiased_to x B :=
  forall j, A x (j x) *m W B j *m A x (j x) = weight #|B| *: A x (j x).

Lemma algebraic_umE : algebraic_um A <-> forall x, unbiased_to x [set~ x].
Proof.
have weightE x : weight #|[set~ x : 'I_k]| = (k - 1)`!%:R / N ^+ (k - 1) by rewrite cardsC1 card_ord subn1.
by split=> [[_ relation] x j | relation]; [rewrite weightE | split=> // x j; rewrite relation weightE].
Qed.

Lemma unbiased_without x B y : y \in B -> x != y -> unbiased_to x B -> unbiased_to x (B :\ y).
Proof.
move=> yB other relation j; apply: (@scalerI _ _ #|B|%:R); first by rewrite (card_without yB) pnatr_eq0.
rewrite scalemxAl scalemxAr [_ *: W _ _]scaler_nat -sum_orderings // mulmx_sumr mulmx_suml.
under eq_bigr => b _ do rewrite -(change_other j b other) relation change_other //.
rewrite sumr_const card_ord -scaler_nat !scalerA (card_without yB) weightS mulrCA mulVKf //.
by rewrite pnatr_eq0.
Qed.

Theorem heredity x B : algebraic_um A -> x \notin B -> unbiased_to x B.
Proof.
move=> /algebraic_umE/(_ x) top; rewrite -[B]setCK inE negbK; elim/proper_ind: (~: B) => {}B IH xB.
have [alone | [y /setD1P[other yB]]] := set_0Vmem (B :\ x); first by rewrite -(setD1K xB) alone setU0.
have -> : ~: B = ~: (B :\ y) :\ y by apply/setP=> z; rewrite !inE; case: eqP => // ->; rewrite yB.
rewrite eq_sym in other; apply: unbiased_without => //; first by rewrite !inE eqxx.
by apply: IH; rewrite ?properD1 // !inE other.
Qed.

Corollary um_idempotent x a : algebraic_um A -> A x a *m A x a = A x a.
Proof.
move=> /(@heredity x set0); rewrite inE => /(_ isT [ffun=> a]).
by rewrite orderings0 ffunE mulmx1 cards0 /weight divr1 scale1r.
Qed.

Corollary um_pair x y a b : algebraic_um A -> x != y -> A x a *m A y b *m A x a = N^-1 *: A x a.
Proof.
move=> /(@heredity x [set y]) relation other; rewrite inE in relation.
have := relation other (change [ffun=> a] y b); rewrite /all_orderings enum_set1 !big_seq1.
by rewrite big_cons big_nil mulmx1 change_same change_other // ffunE cards1 /weight mul1r expr1.
Qed.

End Orderings.

(* For k = 3, the definition of Statement.v gives that of Unbiased.v. *)
Lemma three_um_algebraic (C : numClosedFieldType) n d (A : 'I_3 -> 'I_n -> 'M[C]_d) : three_um A -> algebraic_um A.
Proof.
case=> measA relation; split=> // x j; have := cardsC1 x; rewrite card_ord cardE /all_orderings.
have : uniq (x :: enum [set~ x]) by rewrite /= enum_uniq mem_enum !inE eqxx.
case: (enum _) => [|y [|z []]] // distinct _; rewrite -(relation x y z (j x) (j y) (j z)) //.
have both : perm_eq (permutations [:: y; z]) [:: [:: y; z]; [:: z; y]].
  have /and3P[_ + _] := distinct; rewrite inE => /negPf other.
  by rewrite (perm_trans (permutationsE _)) //= inE other /= !eqxx other.
by rewrite (perm_big _ both) !big_cons !big_nil !mulmx1 /= addr0.
Qed.
