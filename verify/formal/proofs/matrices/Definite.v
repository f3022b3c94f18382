(* Positive definite matrices. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement Positive Factorisation Forms.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Definite.

Variables (C : numClosedFieldType) (d : nat).
Implicit Types A B K : 'M[C]_d.

Definition definite A := positive A /\ A \in unitmx.

Lemma definite_det A : definite A -> 0 < \det A.
Proof.
case=> /factorisation[K /eqP factors]; rewrite unitmxE unitfE lt0r => -> /=.
by rewrite factors det_mulmx det_tr det_map_mx mulrC mul_conjC_ge0.
Qed.

Lemma definite_scalar t : 0 < t -> definite t%:M.
Proof.
move=> t_gt0; split; first exact/positive_scalar/ltW.
by rewrite unitmxE det_scalar unitfE expf_neq0 ?lt0r_neq0.
Qed.

Lemma definiteD A B : definite A -> positive B -> definite (A + B).
Proof.
move=> [posA unitA] posB; split; first exact: positiveD.
rewrite unitmxE unitfE -det_tr; apply/det0P=> -[v /eqP nonzero /(congr1 trmx)].
rewrite trmx_mul trmxK trmx0 => null; have /eqP : form (A + B) v^T v^T = 0 by rewrite /form -mulmxA null mulmx0 mxE.
rewrite formD paddr_eq0 ?posA ?posB // => /andP[/eqP/(null_vector posA) killed _].
by apply/nonzero/trmx_inj; rewrite -[v^T](mulKmx unitA) killed mulmx0 trmx0.
Qed.

Lemma definite_rotate K A : adjoint K *m K = 1%:M -> definite A -> definite (K *m A *m adjoint K).
Proof.
case/mulmx1_unit=> unitK' unitK [posA unitA]; split; first exact: positive_cosandwich.
by rewrite !unitmx_mul unitK unitA.
Qed.

Lemma positive_inverse A : definite A -> positive (invmx A).
Proof.
case=> posA unitA; have := positive_sandwich (invmx A) posA; rewrite mulmxK // => pos_adjoint.
by rewrite -[invmx A]adjointK (positive_hermitian pos_adjoint).
Qed.

End Definite.
