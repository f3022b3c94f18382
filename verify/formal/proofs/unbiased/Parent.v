(* At lambda, the numerator of a k-UM is a multiple of a parent that reaches lambda/k. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement General Unbiased Positive Factorisation Forms.
From Formal Require Import Mu Strings Gap Orderings Numerator Rigidity.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Parent.

Variables (C : numClosedFieldType) (k n d : nat) (A : 'I_k.+1 -> 'I_n.+1 -> 'M[C]_d.+1) (t : C).
Hypotheses (umA : algebraic_um A) (zero : value n t k.+1 = 0) (aboveA : above t%:M A).

Local Notation string := {ffun 'I_k.+1 -> 'I_n.+1}.
Local Notation Q := (numerator A t).

Let measA := umA.1.
Let idemA x a : A x a *m A x a = A x a. Proof. exact: um_idempotent. Qed.
Let hermA x a : adjoint (A x a) = A x a. Proof. exact/positive_hermitian/(measA x).1. Qed.
Let t_gt0 : 0 < t. Proof. exact: zero_gt0 measA idemA aboveA. Qed.
Let value_gt0 : 0 < value n t k. Proof. exact: previous_gt0 measA idemA aboveA. Qed.
Let flat B : flat_inside A t B. Proof. exact: um_flat_inside. Qed.
Let card_others x : #|[set: 'I_k.+1] :\ x| = k. Proof. by rewrite setTD cardsC1 card_ord. Qed.

Lemma positive_numerator j : positive (Q setT j).
Proof.
have hermQ B := numerator_hermitian measA t_gt0 B j; pose others := [set: 'I_k.+1] :\ ord0.
have kernel : Q setT j *m A ord0 (j ord0) = Q setT j *m gap A t others j.
  by apply/esym/subr0_eq; rewrite -mulmxBr -gap_without // numerator_gap // cardsT card_ord zero raddf0.
apply: (positive_unscale value_gt0); have := positive_sandwich (Q setT j) ((measA ord0).1 (j ord0)).
rewrite hermQ numerator_absorbs // -{1}(hermQ setT) -mulmxA -{1}hermA -adjointM kernel.
have herm_gap : hermitian (gap A t others j) by apply/positive_hermitian/above_gap.
by rewrite adjointM herm_gap hermQ mulmxA numerator_gap // card_others mul_scalar_mx.
Qed.

Let total := #|{: string}|%:R * (k.+1%:R * value n t k / (n.+1%:R * t)).

Let total_gt0 : 0 < total.
Proof. by rewrite mulr_gt0 ?strings_gt0 // divr_gt0 // mulr_gt0 ?ltr0n. Qed.

Let sum_numerator B : \sum_j Q B j = (#|{: string}|%:R * slope n t #|B|)%:M.
Proof. by rewrite -scale_scalar_mx -(mean_numerator measA t_gt0) scalerKV // lt0r_neq0 ?strings_gt0. Qed.

Definition parent j := total^-1 *: Q setT j.

Lemma parent_measurement : measurement parent.
Proof.
split=> [j|]; first by apply/positiveZ/positive_numerator; rewrite invr_ge0 ltW.
rewrite -scaler_sumr sum_numerator cardsT card_ord scale_scalar_mx -[in RHS](mulVf (lt0r_neq0 total_gt0)).
congr (_ * (_ * _))%:M; apply: (mulfI (lt0r_neq0 t_gt0)); rewrite slopeE zero (last_slope zero).
have : 0 < n.+1%:R :> C by rewrite ltr0n.
by move: (n.+1%:R) (k.+1%:R) => N K N_gt0; field; rewrite !lt0r_neq0.
Qed.

Lemma marginal_on_effect x a : (\sum_(j : string | j x == a) parent j) *m A x a = (t / k.+1%:R) *: A x a.
Proof.
rewrite -scaler_sumr -scalemxAl mulmx_suml.
under eq_bigr => j /eqP selected do rewrite -{1}selected numerator_absorbs // selected.
rewrite -mulmx_suml sum_given; last exact/numerator_ignores/not_in_without.
rewrite sum_numerator card_others (last_slope zero) -scalemxAl mul_scalar_mx !scalerA /total; congr (_ *: _).
have : 0 < n.+1%:R :> C /\ 0 < k.+1%:R :> C by rewrite !ltr0n.
move: (n.+1%:R) (k.+1%:R) (#|_|%:R) (strings_gt0 C k.+1 n) => N K M M_gt0 [N_gt0 K_gt0].
by field; rewrite !lt0r_neq0.
Qed.

(* What is left of the marginal is its part on the complement of the effect. *)
Theorem um_is_robust : robust A (t / k.+1%:R).
Proof.
exists parent; split=> [|x a]; first exact: parent_measurement.
have := marginal_on_effect x a; set M := \sum_(j | _) _ => on_effect.
have posM : positive M by apply/positive_sum/parent_measurement.1.
have := positive_sandwich (1%:M - A x a) posM.
rewrite -mulmxA adjointB adjoint1 hermA mulmxBr mulmx1 on_effect mulmxBl mul1mx mulmxBr -scalemxAr idemA.
have -> : A x a *m M = (t / k.+1%:R) *: A x a; last by rewrite subrr subr0.
by rewrite -{1}hermA -(positive_hermitian posM) -adjointM on_effect adjointZ hermA geC0_conj // divr_ge0 ?ler0n ?ltW.
Qed.

End Parent.
