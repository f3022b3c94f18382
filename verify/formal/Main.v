(* The three statements of Statement.v are theorems. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement Dilation Lambda UpperBound LowerBound Identities Example.

Local Open Scope ring_scope.

(* Each bound is first compared with lambda/3 on its own, so that Coq refuses a wrong one at once. *)

Theorem every_triple_is_robust : forall C, Every_triple_is_robust C.
Proof.
move=> C [//|n] n_ge2; have [w w_n] := w_exists C n_ge2.
exists (lambda_of w); first exact: lambda_is_largest.
rewrite -[lambda_of w / _]/(lambda_of w / 3).
have [w_gt0 w_small solves] := w_n; apply: projective_measurements_suffice => d P.
exact: (projective_triple_is_robust formulas_meet_conditions).
Qed.

Theorem no_three_um_is_more_robust : forall C, No_three_um_is_more_robust C.
Proof.
move=> C n [//|d] A lambda eta n_ge2 _ largest umA; have [w w_n] := w_exists C n_ge2.
rewrite -[lambda / _]/(lambda / 3).
by rewrite (largest_zero_unique largest (lambda_is_largest n_ge2 w_n)); apply: three_um_bounded.
Qed.

Theorem a_three_um_has_four_outcomes : forall C, A_three_um_has_four_outcomes C.
Proof. by move=> C; exists (example C); apply: example_is_three_um. Qed.
