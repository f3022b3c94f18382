(* The statements of Statement.v, General.v, Unbiased.v and Examples.v are theorems. *)

From mathcomp Require Import all_ssreflect all_algebra algC.
From Formal Require Import Statement General Unbiased Examples.
From Formal Require Import Dilation Lambda UpperBound LowerBound Identities FourOutcomes.
From Formal Require Import MeanResolvent Bound Qubit WeakDuality Orderings Rigidity Spectral Parent.

Import GRing.Theory.
Local Open Scope ring_scope.

(* Statement.v. Each bound is first compared with lambda/3 on its own, so that Coq refuses a wrong one at once. *)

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

(* General.v. With no setting, no outcome or no dimension, a witness cannot be normalised. *)

Theorem some_selected_sum_reaches_lambda : forall C, Some_selected_sum_reaches_lambda C.
Proof. by move=> C k [//|n] [//|d] P t _ _; apply: selected_sum_bound. Qed.

Theorem no_witness_beats_lambda : forall C, No_witness_beats_lambda C.
Proof.
move=> C k n d A rho N measA pos_rho aboveN normalised.
have /and3P[] : [&& 0 < k, 0 < n & 0 < d]%N.
  apply: contra_eqT normalised => empty; rewrite eq_sym big1 ?oner_neq0 // => x _.
  apply: big1 => a _; apply: big1 => i _; case/negP: empty.
  by rewrite !(leq_ltn_trans (leq0n _) (ltn_ord _)).
case: k n d => [//|k] [//|n] [//|d] in A rho N measA pos_rho aboveN normalised * => _ _ _.
exact: witness_bound measA pos_rho aboveN normalised.
Qed.

(* Unbiased.v *)

Theorem algebraic_and_spectral_ums_agree : forall C, Algebraic_and_spectral_ums_agree C.
Proof.
move=> C [|[|k]] // [//|n] [//|d] A _ _ _; split=> [|spectral]; first exact: algebraic_is_spectral.
have [lambda [zero _] aboveA] := spectral_within_lambda spectral.
exact: rigidity spectral.1 spectral.2.1 zero aboveA.
Qed.

Theorem only_ums_stay_within_lambda : forall C, Only_ums_stay_within_lambda C.
Proof.
move=> C [|[|k]] // [//|n] [//|d] P _ _ _ measP idemP.
by split=> [/algebraic_is_spectral/spectral_within_lambda // | [lambda [zero _]]]; apply: rigidity.
Qed.

Theorem every_um_has_robustness_lambda_over_k : forall C, Every_um_has_robustness_lambda_over_k C.
Proof.
move=> C [|[|k]] // [//|n] [//|d] A _ _ _ umA; have spectral := algebraic_is_spectral umA.
have [lambda largest aboveA] := spectral_within_lambda spectral; exists lambda => //.
split=> [|eta]; first exact: um_is_robust umA largest.1 aboveA.
exact: robustness_bounded spectral.1 spectral.2.1 aboveA.
Qed.

(* Examples.v *)

Theorem a_pair_stays_within_lambda : forall C, A_pair_stays_within_lambda C.
Proof. exact: pair_within_lambda. Qed.

Theorem a_witness_reaches_lambda : forall C, A_witness_reaches_lambda C.
Proof. exact: sharp_witness. Qed.

Theorem projectors_are_needed : forall C, Projectors_are_needed C.
Proof. exact: coins_refute. Qed.

Theorem the_factor_k_is_needed : forall C, The_factor_k_is_needed C.
Proof. exact: witness_refutes. Qed.

Theorem an_algebraic_um_exists : forall C, An_algebraic_um_exists C.
Proof. by move=> C; exists (example C); apply/three_um_algebraic/example_is_three_um. Qed.

(* "For all C" is not empty: the algebraic complex numbers are such a field. *)
Definition some_field : numClosedFieldType := Algebraics.Implementation.numClosedFieldType.
