(* The trace and a determinant of an idempotent matrix, in terms of its rank. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Determinant.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Projector.

Variables (F : fieldType) (d : nat) (P : 'M[F]_d).
Hypothesis idemP : P *m P = P.

Lemma projector_factors : exists U : 'M_(d, \rank P), exists2 V, U *m V = P & V *m U = 1%:M.
Proof.
exists (col_base P), (row_base P); first exact: mulmx_base.
apply: (row_free_inj (row_base_free P)); apply: (row_full_inj (col_base_full P)).
by rewrite mul1mx -mulmxA mulmxA mulmx_base.
Qed.

Lemma trace_projector : \tr P = (\rank P)%:R.
Proof. by have [U [V UV VU]] := projector_factors; rewrite -[in LHS]UV mxtrace_mulC VU mxtrace1. Qed.

Lemma det_projector G c : P *m G *m P = c *: P -> \det (1%:M - G *m P) = (1 - c) ^+ \rank P.
Proof.
have [U [V]] := projector_factors; move: (\rank P) U V => r U V <- VU /(congr1 (fun M => V *m M *m U)).
rewrite -scalemxAr -scalemxAl !mulmxA VU mul1mx -(mulmxA _ V U) VU mulmx1 => corner.
by rewrite det_sylvester mulmxA corner scalemx1 -raddfB det_scalar.
Qed.

End Projector.
