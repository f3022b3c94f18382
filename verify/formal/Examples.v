(* The theorems for every k are not empty, and cannot be improved in the obvious ways. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement General Unbiased.

Local Open Scope ring_scope.

Section Examples.

Variable C : numClosedFieldType.

(* The hypotheses of the first theorem of General.v hold with t = lambda. *)
Definition A_pair_stays_within_lambda :=
  exists (P : 'I_2 -> 'I_2 -> 'M[C]_2) t,
    (forall x, measurement (P x)) /\ (forall x a, P x a *m P x a = P x a) /\ above t%:M P /\ is_lambda 2 2 t.

(* Those of the second hold with k tr N = lambda. *)
Definition A_witness_reaches_lambda :=
  exists (A rho : 'I_2 -> 'I_2 -> 'M[C]_2) N,
    (forall x, measurement (A x)) /\ (forall x a, positive (rho x a)) /\ above N rho /\
    \sum_x \sum_a \tr (A x a *m rho x a) = 1 /\ is_lambda 2 2 (2%:R * \tr N).

(* The first is false for measurements that need not be projective. *)
Definition Projectors_are_needed :=
  ~ forall k n d (P : 'I_k -> 'I_n -> 'M[C]_d) t, (0 < n)%N -> (0 < d)%N ->
    (forall x, measurement (P x)) -> above t%:M P -> lambda_at_most k n t.

(* The second is false with k - 1 for k. *)
Definition The_factor_k_is_needed :=
  ~ forall k n d (A rho : 'I_k -> 'I_n -> 'M[C]_d) N,
    (forall x, measurement (A x)) -> (forall x a, positive (rho x a)) -> above N rho ->
    \sum_x \sum_a \tr (A x a *m rho x a) = 1 -> lambda_at_most k d ((k%:R - 1) * \tr N).

(* The definition of Unbiased.v is met. *)
Definition An_algebraic_um_exists := exists A : 'I_3 -> 'I_4 -> 'M[C]_8, algebraic_um A.

End Examples.
