(* Two unbiased bases of a qubit make both theorems sharp, and refute two stronger ones. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement General Unbiased Examples Positive Forms.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Qubit.

Variable C : numClosedFieldType.

Let root_half : C := sqrtC 2^-1.
Let lambda : C := 1 + root_half.

Let root_gt0 : 0 < root_half. Proof. by rewrite sqrtC_gt0 invr_gt0 ltr0n. Qed.
Let root_squared : root_half ^+ 2 = 2^-1. Proof. exact: sqrtCK. Qed.

Lemma qubit_lambda : is_lambda 2 2 lambda.
Proof.
have factors t : (mu_poly C 2 2).[t] = (t - lambda) * (t - (1 - root_half)).
  transitivity ((t - 1) ^+ 2 - root_half ^+ 2); last by rewrite /lambda; ring.
  rewrite root_squared /mu_poly /= !(derivB, derivZ, derivMn, derivXn) /=.
  by rewrite !(hornerXn, hornerZ, hornerMn, hornerN, hornerD); field.
split=> [|t]; rewrite factors ?subrr ?mul0r // => /eqP; rewrite mulf_eq0 !subr_eq0 => /pred2P[]-> //.
by rewrite ler_add2l ltW // gt0_cp.
Qed.

Lemma lambda_exceeds t : t < lambda -> ~ lambda_at_most 2 2 t.
Proof. by move=> smaller /(_ _ smaller); rewrite qubit_lambda.1 ltxx. Qed.

(* The real symmetric matrix with the rows (p, q) and (q, r). *)
Definition symmetric2 (p q r : C) : 'M[C]_2 := \matrix_(i, j) if i != j then q else if i == ord0 then p else r.

Lemma symmetric2_hermitian p q r : p \is Num.real -> q \is Num.real -> r \is Num.real -> hermitian (symmetric2 p q r).
Proof.
by move=> /CrealP ? /CrealP ? /CrealP ?; apply/matrixP; do 2!case=> [[|[|//]] ?]; rewrite !mxE.
Qed.

Local Ltac by_entries :=
  apply/matrixP; do 2!case=> [[|[|//]] ?]; rewrite !(mxE, big_ord_recl, big_ord0) /=.

(* The eigenprojectors of sigma_z and of sigma_x. *)
Definition basis (x a : 'I_2) :=
  if x == ord0 then symmetric2 (a == ord0)%:R 0 (a != ord0)%:R else symmetric2 2^-1 ((-1) ^+ a / 2) 2^-1.

Lemma basis_hermitian x a : hermitian (basis x a).
Proof.
by rewrite /basis; case: ifP => _; apply: symmetric2_hermitian; rewrite ?rpred_div ?rpredV ?rpred_sign ?realn ?real0.
Qed.

Lemma basis_idempotent x a : basis x a *m basis x a = basis x a.
Proof. by move: x a; do 2!case=> [[|[|//]] ?]; rewrite /basis /=; by_entries; field. Qed.

Lemma basis_measurement x : measurement (basis x).
Proof.
split=> [a|]; first exact: positive_projector (basis_hermitian x a) (basis_idempotent x a).
by rewrite !big_ord_recl big_ord0; case: x => [[|[|//]] ?]; rewrite /basis /= /bump /=; by_entries; field.
Qed.

(* As (S - 1)^2 = 1/2, the gap lambda - S is a multiple of its own square. *)
Lemma basis_above : above lambda%:M basis.
Proof.
move=> j; rewrite !big_ord_recl big_ord0 addr0; move: (j ord0) (j (lift _ _)) => a b.
pose X := basis ord0 a + basis (lift ord0 ord0) b - 1%:M.
have hermX : adjoint X = X by rewrite adjointB adjointD adjoint1 !basis_hermitian.
have square : X *m X = (root_half ^+ 2)%:M.
  by rewrite root_squared /X; move: (a) (b); do 2!case=> [[|[|//]] ?]; rewrite /basis /=; by_entries; field.
rewrite -[basis _ a + _](subrK 1%:M) -/X; apply: (@positive_unscale _ _ (2 * root_half)).
  by rewrite mulr_gt0 ?ltr0n.
have := positive_square (root_half%:M - X); congr positive; clearbody X.
rewrite adjointB hermX adjoint_scalar ?gtr0_real // mulmxBl !mulmxBr square !mul_scalar_mx mul_mx_scalar.
rewrite -[lambda%:M]scalemx1 -[root_half%:M]scalemx1 -[(_ ^+ 2)%:M]scalemx1 /lambda.
by move: 1%:M => E; entrywise; ring.
Qed.

Theorem pair_within_lambda : A_pair_stays_within_lambda C.
Proof.
exists basis, lambda; split; first exact: basis_measurement.
by split; [apply: basis_idempotent | split; [apply: basis_above | apply: qubit_lambda]].
Qed.

Theorem sharp_witness : A_witness_reaches_lambda C.
Proof.
have quarter_ge0 : 0 <= 4^-1 :> C by rewrite invr_ge0 ler0n.
exists basis, (fun x a => 4^-1 *: basis x a), (4^-1 *: lambda%:M); split; first exact: basis_measurement.
split=> [x a|]; first exact/positiveZ/(basis_measurement x).1.
split=> [j|]; first by rewrite -scaler_sumr -scalerBr; apply/positiveZ/basis_above.
split; last by rewrite mxtraceZ mxtrace_scalar [_ * _](_ : _ = lambda); [apply: qubit_lambda | field].
rewrite (eq_bigr (fun=> 4^-1 * 2)) => [|x _]; first by rewrite sumr_const card_ord; field.
under eq_bigr do rewrite -scalemxAr basis_idempotent.
by rewrite -raddf_sum -scaler_sumr /= (basis_measurement x).2 mxtraceZ mxtrace1.
Qed.

(* Two coins: every selected sum is 1. *)
Theorem coins_refute : Projectors_are_needed C.
Proof.
have halves : \sum_(a < 2) (2^-1)%:M = 1%:M :> 'M[C]_1 by rewrite sumr_const card_ord -raddfMn; congr _%:M; field.
move=> bound; apply: (@lambda_exceeds 1); first by rewrite ltr_addl.
apply: (bound 2%N 2%N 1%N (fun _ _ => (2^-1)%:M)) => // [x | j]; last by rewrite halves subrr; apply: positive0.
by split=> // a; apply: positive_scalar; rewrite invr_ge0 ler0n.
Qed.

Theorem witness_refutes : The_factor_k_is_needed C.
Proof.
have [A [rho [N [measA [pos_rho [aboveN [normalised [zero largest]]]]]]]] := sharp_witness.
move=> /(_ _ _ _ _ _ _ measA pos_rho aboveN normalised); apply: lambda_exceeds.
have twice : 2 * \tr N = lambda by apply/le_anti; rewrite qubit_lambda.2 // largest // qubit_lambda.1.
have : 0 < lambda by rewrite addr_gt0 ?ltr01.
by rewrite -twice pmulr_rgt0 ?ltr0n // mulrBl mul1r gtr_addl oppr_lt0.
Qed.

End Qubit.
