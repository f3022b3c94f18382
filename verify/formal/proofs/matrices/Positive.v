(* Adjoints, and the ways to build a positive matrix. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Positive.

Variable C : numClosedFieldType.

Lemma adjointK r c (A : 'M[C]_(r, c)) : adjoint (adjoint A) = A.
Proof. by apply/matrixP=> i j; rewrite !mxE conjCK. Qed.

Lemma adjoint0 r c : adjoint (0 : 'M[C]_(r, c)) = 0.
Proof. by rewrite /adjoint map_mx0 trmx0. Qed.

Lemma adjoint1 d : adjoint (1%:M : 'M[C]_d) = 1%:M.
Proof. by rewrite /adjoint map_mx1 trmx1. Qed.

Lemma adjointD r c (A B : 'M[C]_(r, c)) : adjoint (A + B) = adjoint A + adjoint B.
Proof. by rewrite /adjoint map_mxD linearD. Qed.

Lemma adjointB r c (A B : 'M[C]_(r, c)) : adjoint (A - B) = adjoint A - adjoint B.
Proof. by rewrite /adjoint map_mxB linearB. Qed.

Lemma adjointZ r c t (A : 'M[C]_(r, c)) : adjoint (t *: A) = t^* *: adjoint A.
Proof. by rewrite /adjoint map_mxZ linearZ. Qed.

Lemma adjointM r k c (A : 'M[C]_(r, k)) (B : 'M[C]_(k, c)) : adjoint (A *m B) = adjoint B *m adjoint A.
Proof. by rewrite /adjoint map_mxM trmx_mul. Qed.

Lemma adjoint_sum r c I (s : seq I) (A : I -> 'M[C]_(r, c)) :
  adjoint (\sum_(i <- s) A i) = \sum_(i <- s) adjoint (A i).
Proof. exact: (big_morph _ (@adjointD r c) (adjoint0 r c)). Qed.

Lemma adjoint_col r1 r2 c (A : 'M[C]_(r1, c)) (B : 'M[C]_(r2, c)) :
  adjoint (col_mx A B) = row_mx (adjoint A) (adjoint B).
Proof. by rewrite /adjoint map_col_mx tr_col_mx. Qed.

Lemma adjoint_block r1 r2 (A : 'M[C]_r1) B B' (D : 'M[C]_r2) :
  adjoint (block_mx A B B' D) = block_mx (adjoint A) (adjoint B') (adjoint B) (adjoint D).
Proof. by rewrite /adjoint map_block_mx tr_block_mx. Qed.

Definition hermitian d (A : 'M[C]_d) := adjoint A = A.

Lemma positive0 d : positive (0 : 'M[C]_d).
Proof. by move=> v; rewrite mulmx0 mul0mx mxE. Qed.

Lemma positiveD d (A B : 'M[C]_d) : positive A -> positive B -> positive (A + B).
Proof. by move=> posA posB v; rewrite mulmxDr mulmxDl mxE addr_ge0. Qed.

Lemma positiveZ d t (A : 'M[C]_d) : 0 <= t -> positive A -> positive (t *: A).
Proof. by move=> t_ge0 posA v; rewrite -scalemxAr -scalemxAl mxE mulr_ge0. Qed.

Lemma positive_unscale d t (A : 'M[C]_d) : 0 < t -> positive (t *: A) -> positive A.
Proof. by move=> t_gt0 posA v; have := posA v; rewrite -scalemxAr -scalemxAl mxE pmulr_rge0. Qed.

Lemma positive_sum d I (s : seq I) (P : pred I) (A : I -> 'M[C]_d) :
  (forall i, positive (A i)) -> positive (\sum_(i <- s | P i) A i).
Proof. by move=> posA; apply: big_ind => //; [apply: positive0 | apply: positiveD]. Qed.

Lemma positive_sandwich r c (K : 'M[C]_(r, c)) A : positive A -> positive (adjoint K *m A *m K).
Proof. by move=> posA v; have := posA (K *m v); rewrite adjointM !mulmxA. Qed.

Lemma positive1 d : positive (1%:M : 'M[C]_d).
Proof. by move=> v; rewrite mulmx1 mxE sumr_ge0 // => i _; rewrite !mxE mulrC mul_conjC_ge0. Qed.

Lemma positive_square r c (K : 'M[C]_(r, c)) : positive (adjoint K *m K).
Proof. by rewrite -[adjoint K]mulmx1; apply/positive_sandwich/positive1. Qed.

End Positive.
