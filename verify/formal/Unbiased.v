(* What is proved about k-UMs, for every k. It uses the definitions of Statement.v and General.v. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement General.

Set Implicit Arguments.
Unset Strict Implicit.

Local Open Scope ring_scope.

Section Unbiased.

Variable C : numClosedFieldType.

(* lambda is the largest zero of mu_poly k n. *)
Definition is_lambda k n (lambda : C) :=
  (mu_poly C k n).[lambda] = 0 /\ forall t, (mu_poly C k n).[t] = 0 -> t <= lambda.

(* The sum, over all orderings of the settings in B, of the product of the effects that j selects. *)
Definition all_orderings k n d (A : 'I_k -> 'I_n -> 'M[C]_d) (B : {set 'I_k}) (j : {ffun 'I_k -> 'I_n}) :=
  \sum_(s <- permutations (enum B)) \big[mulmx/1%:M]_(y <- s) A y (j y).

(* The paper's two definitions of a k-UM. *)
Definition algebraic_um k n d (A : 'I_k -> 'I_n -> 'M[C]_d) :=
  (forall x, measurement (A x)) /\
  forall x (j : {ffun 'I_k -> 'I_n}),
    A x (j x) *m all_orderings A [set~ x] j *m A x (j x) = ((k - 1)`!%:R / n%:R ^+ (k - 1)) *: A x (j x).

Definition spectral_um k n d (P : 'I_k -> 'I_n -> 'M[C]_d) :=
  (forall x, measurement (P x)) /\ (forall x a, P x a *m P x a = P x a) /\
  exists2 r, (forall x a, \rank (P x a) = r) &
    forall j : {ffun 'I_k -> 'I_n}, char_poly (\sum_x P x (j x)) = mu_poly C k n ^+ r.

Definition Algebraic_and_spectral_ums_agree :=
  forall k n d (A : 'I_k -> 'I_n -> 'M[C]_d), (2 <= k)%N -> (2 <= n)%N -> (0 < d)%N ->
    algebraic_um A <-> spectral_um A.

(* Of all projective measurements, the k-UMs are those with no selected sum over lambda. *)
Definition Only_ums_stay_within_lambda :=
  forall k n d (P : 'I_k -> 'I_n -> 'M[C]_d), (2 <= k)%N -> (2 <= n)%N -> (0 < d)%N ->
    (forall x, measurement (P x)) -> (forall x a, P x a *m P x a = P x a) ->
    algebraic_um P <-> exists2 lambda, is_lambda k n lambda & above lambda%:M P.

(* The generalised robustness of a k-UM is exactly lambda / k. *)
Definition Every_um_has_robustness_lambda_over_k :=
  forall k n d (A : 'I_k -> 'I_n -> 'M[C]_d), (2 <= k)%N -> (2 <= n)%N -> (0 < d)%N -> algebraic_um A ->
    exists2 lambda, is_lambda k n lambda &
      robust A (lambda / k%:R) /\ forall eta, robust A eta -> eta <= lambda / k%:R.

End Unbiased.
