(* No 3-UM is more robust than lambda/3: each sum S of three of its effects is at most lambda. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement Positive Factorisation WeakDuality Lambda.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Cubic.

Variables (C : numClosedFieldType) (d : nat).
Implicit Types P Q R S : 'M[C]_d.+1.

(* The cubic mu, with m = 1/n, in any ring. *)
Definition cubic (A : ringType) (m s : A) := (s - 1) ^+ 3 - 3 * m * (s - 1) - 2 * m ^+ 2.

Lemma cubic_kills m P Q R :
    P * P = P -> Q * Q = Q -> R * R = R ->
    P * Q * P = m *: P -> P * R * P = m *: P -> Q * R * Q = m *: Q -> R * Q * R = m *: R ->
    P * (Q * R + R * Q) * P = (2 * m ^+ 2) *: P ->
  cubic m%:M (P + Q + R) * P = 0.
Proof.
move=> PP QQ RR PQP PRP QRQ RQR PQRP; rewrite /cubic; set T := _ - 1.
have on_P X : T * (P * X) = Q * P * X + R * P * X by rewrite mulrBl mul1r !mulrDl !mulrA PP addrC !addrA addNr add0r.
have on_Q X : T * (Q * X) = P * Q * X + R * Q * X by rewrite mulrBl mul1r !mulrDl !mulrA QQ addrAC addrK.
have on_R X : T * (R * X) = P * R * X + Q * R * X by rewrite mulrBl mul1r !mulrDl !mulrA RR addrK.
have once : T * P = Q * P + R * P by have := on_P 1; rewrite !mulr1.
have twice : T * (T * P) = (2 * m) *: P + (Q * (R * P) + R * (Q * P)).
  by rewrite once mulrDr on_Q on_R PQP PRP addrACA mulr_natl mulr2n scalerDl !mulrA [R * Q * P + _]addrC.
have thrice : T * (T * (T * P)) = (3 * m) *: (T * P) + (2 * m ^+ 2) *: P.
  rewrite twice !mulrDr on_Q on_R -scalerAr addrACA -PQRP mulrDr mulrDl !mulrA RQR QRQ -!scalerAl -scalerDr.
  by rewrite [R * P + _]addrC -once addrCA -scalerDl addrC; congr (_ *: _ + _); ring.
rewrite 2!mulrBl !exprS expr0 !mulr1 -!mulrA thrice !mulr_natl -!mulmxE !mul_scalar_mx scalerA.
by rewrite -!scalerMnl -addrA -opprD subrr.
Qed.

(* With T = lambda - S and Y = T (a - T), where a and b are the sum and the product of the gaps,
   a b^2 lambda T = a b^2 T^2 + (T Y) S (T Y) + b Y S Y, up to a multiple of mu(S) S. *)
Lemma below_lambda w S :
  0 < w -> positive S -> cubic (inverse_n w)%:M S * S = 0 -> positive ((lambda_of w)%:M - S).
Proof.
move=> /constants_gt0[lambda_gt0 a_gt0 b_gt0] posS annihilated.
pose lambda := lambda_of w; pose a := gap_sum w; pose b := gap_product w.
pose t := lambda%:P - 'X; pose y := t * (a%:P - t).
have identity : (a * b ^+ 2 * lambda)%:P * t =
    (a * b ^+ 2)%:P * (t * t) + (a%:P - t) * t * t * 'X * (t * y) + b%:P * ((a%:P - t) * t * 'X * y)
    + (t ^+ 3 - a%:P * t ^+ 2 - a%:P * b%:P) * (cubic (inverse_n w)%:P 'X * 'X).
  by rewrite /y /t /a /b /lambda /cubic /gap_sum /gap_product /lambda_of /inverse_n; ring.
have vanishes : horner_mx S (cubic (inverse_n w)%:P 'X * 'X) = 0.
  rewrite /cubic; move: (inverse_n w) annihilated => m.
  by rewrite !(rmorphM, rmorphB, rmorph_nat, rmorph1) /= horner_mx_X horner_mx_C.
pose T := lambda%:M - S; have value_t : horner_mx S t = T by rewrite rmorphB /= horner_mx_C horner_mx_X.
have shifted r X : 0 < r -> hermitian X -> adjoint (r%:M - X) = r%:M - X :> 'M[C]_d.+1.
  by move=> r_gt0 hermX; rewrite adjointB -scalemx1 adjointZ adjoint1 hermX geC0_conj ?ltW.
have hermT : hermitian T by apply/shifted/positive_hermitian.
apply: (@positive_unscale _ _ (a * b ^+ 2 * lambda)).
  exact: mulr_gt0 (mulr_gt0 a_gt0 (exprn_gt0 2 b_gt0)) lambda_gt0.
have value_u : horner_mx S (a%:P - t) = a%:M - T by rewrite rmorphB /= horner_mx_C value_t.
rewrite -[X in _ *: X]value_t -horner_mxZ -mul_polyC identity rmorphD [X in _ + X]rmorphM /= vanishes mulr0 addr0.
rewrite !mul_polyC /y; move: (a%:P - t) value_u => u value_u; clearbody t.
rewrite 2!rmorphD /= !horner_mxZ !rmorphM /= value_t value_u horner_mx_X -mulmxE.
apply: positiveD; first apply: positiveD.
- by apply: positiveZ; [rewrite mulr_ge0 ?exprn_ge0 ?ltW | rewrite -{1}hermT; apply: positive_square].
- by have := positive_sandwich (T *m (T *m (a%:M - T))) posS; rewrite !adjointM shifted // hermT.
apply: positiveZ; first exact: ltW.
by have := positive_sandwich (T *m (a%:M - T)) posS; rewrite adjointM shifted // hermT.
Qed.

End Cubic.

Section ThreeUM.

Variables (C : numClosedFieldType) (n d : nat) (A : 'I_3 -> 'I_n -> 'M[C]_d.+1).
Hypotheses (n_ge2 : (2 <= n)%N) (umA : three_um A).

Let n_neq0 : n%:R != 0 :> C. Proof. by rewrite pnatr_eq0 -lt0n ltnW. Qed.
Let posA x : forall a, positive (A x a). Proof. exact: (umA.1 x).1. Qed.
Let sumA x : \sum_a A x a = 1. Proof. exact: (umA.1 x).2. Qed.

(* Sum the relation over the outcomes of the third setting, *)
Lemma pair_unbiased x y z a b : uniq [:: x; y; z] -> A x a * A y b * A x a = n%:R^-1 *: A x a.
Proof.
move=> distinct; apply: (@scalerI _ _ 2); first by rewrite pnatr_eq0.
transitivity (\sum_c A x a * (A y b * A z c + A z c * A y b) * A x a).
  by rewrite -mulr_suml -mulr_sumr big_split /= -mulr_suml -mulr_sumr sumA mulr1 mul1r mulrDr mulrDl scaler_nat.
rewrite (eq_bigr _ (fun c _ => umA.2 x y z a b c distinct)) sumr_const card_ord -scaler_nat !scalerA.
by congr (_ *: _); move: (n%:R) n_neq0 => N nonzero; field.
Qed.

(* and then over those of the second. *)
Lemma effect_idempotent x a : A x a * A x a = A x a.
Proof.
have distinct : uniq [:: x; x + 1; x + 1 + 1] by case: x => [[|[|[|]]]].
rewrite -{1}[A x a]mulr1 -(sumA (x + 1)) mulr_sumr mulr_suml (eq_bigr _ (fun b _ => pair_unbiased a b distinct)).
by rewrite sumr_const card_ord -scaler_nat scalerA mulfV // scale1r.
Qed.

Lemma selected_sum_bounded w (j : 'I_3 -> 'I_n) : is_w n w -> positive ((lambda_of w)%:M - \sum_x A x (j x)).
Proof.
move=> [w_gt0 _ solves]; apply: below_lambda => //; first exact: positive_sum.
rewrite solves mulr_sumr big1 // => x _.
have [xyz xzy yzx zyx] : let y := x + 1 in let z := y + 1 in
    [/\ uniq [:: x; y; z], uniq [:: x; z; y], uniq [:: y; z; x] & uniq [:: z; y; x]] by case: x => [[|[|[|]]]].
rewrite (perm_big [:: x; x + 1; x + 1 + 1]) /=; last first.
  apply: uniq_perm => // [|y]; rewrite ?index_enum_uniq // mem_index_enum.
  by move: x y {xyz xzy yzx zyx}; do 2!case=> [[|[|[|]]]] ? //.
rewrite !big_cons big_nil addr0 addrA; apply: cubic_kills; rewrite ?effect_idempotent //.
- exact: pair_unbiased xyz.
- exact: pair_unbiased xzy.
- exact: pair_unbiased yzx.
- exact: pair_unbiased zyx.
by rewrite exprVn; apply: umA.2.
Qed.

Theorem three_um_bounded w eta : is_w n w -> robust A eta -> eta <= lambda_of w / 3.
Proof. by move=> w_n; apply: (robustness_bounded umA.1 effect_idempotent) => j; apply: selected_sum_bounded. Qed.

End ThreeUM.
