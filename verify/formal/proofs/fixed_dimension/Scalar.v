(* Where all its matrices are scalar, the mixed characteristic polynomial is the paper's polynomial. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement General Positive Factorisation Forms Cone.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma deriv_product (R : comRingType) (J : eqType) (r : seq J) (w : J -> R) : uniq r ->
  (\prod_(i <- r) ('X + (w i)%:P))^`() = \sum_(m <- r) \prod_(i <- r | i != m) ('X + (w i)%:P).
Proof.
elim: r => [|m r IH]; first by rewrite !big_nil derivC.
case/andP=> /memPn fresh /IH{}IH; rewrite !big_cons eqxx derivM derivD derivX derivC addr0 mul1r IH mulr_sumr /=.
congr (_ + _); first by rewrite [RHS]big_mkcond; apply: eq_big_seq => i /fresh->.
by apply: eq_big_seq => i /fresh other; rewrite big_cons eq_sym other.
Qed.

Section Scalar.

Variables (C : numClosedFieldType) (d : nat).

Definition lowered l (q : {poly C}) := iter l (fun p => p - d%:R^-1 *: p^`()) q.

Lemma lowered_is_linear l : linear (lowered l).
Proof.
move=> t p q; elim: l => //= l ->; rewrite derivD derivZ -!mul_polyC.
by move: (lowered l p) (lowered l q) => p' q'; ring.
Qed.

Canonical lowered_additive l := Additive (lowered_is_linear l).
Canonical lowered_linear l := Linear (lowered_is_linear l).

Variables (I : Type) (T : I -> 'M[C]_d) (s : I -> C) (a b c z : C).
Hypotheses (scalarT : forall x, T x = a%:M) (constant_s : forall x, s x = b) (ratio : a * a^* / b = c / d%:R).

(* The recursion leaves the scalar matrices, but not the diagonal ones. *)
Let diagonal (w : 'I_d -> C) := diag_mx (\row_i (c * (z + w i))).

Lemma mixed_diagonal xs w : mixed T s xs (diagonal w) = c ^+ d * (lowered (size xs) (\prod_i ('X + (w i)%:P))).[z].
Proof.
elim: xs w => [|x xs IH] w.
  rewrite /= det_diag horner_prod -[in c ^+ d](card_ord d) -prodr_const -big_split.
  by apply: eq_bigr => i _; rewrite mxE hornerD hornerX hornerC.
pose slope m := form (gradient T s xs (diagonal w)) (axis C m) (axis C m).
have slopeE m : c * slope m = c ^+ d * (lowered (size xs) (\prod_(i | i != m) ('X + (w i)%:P))).[z].
  have := mixed_affine T s xs (diagonal w) c (axis C m).
  have -> : diagonal w - c *: outer (axis C m) = diagonal (fun i => w i - (i == m)%:R).
    apply/matrixP=> i j; rewrite !mxE big_ord1 !mxE conjC_nat !andbT.
    have [<- | other] := eqVneq i j; first by case: (i == m); rewrite /= !mulr1n; ring.
    by case: (j =P m) => [<- | _]; rewrite ?(negPf other) /= !mulr0n; ring.
  rewrite !IH (bigD1 m) // [in RHS](bigD1 m) //= eqxx; under eq_bigr => i /negPf-> do rewrite subr0.
  by rewrite polyCB addrA mulrBl mul1r raddfB hornerD hornerN mulrBr => /addrI/oppr_inj.
have column m : form (gradient T s xs (diagonal w)) (col m (T x)) (col m (T x)) = a * a^* * slope m.
  by rewrite scalarT colE mul_scalar_mx /form adjointZ -scalemxAr -!scalemxAl scalerA mxE.
rewrite mixed_cons (eq_bigr _ (fun m _ => column m)) -mulr_sumr constant_s mulrA [b^-1 * _]mulrC ratio.
rewrite [c / _]mulrC -mulrA mulr_sumr (eq_bigr _ (fun m _ => slopeE m)) -mulr_sumr -horner_sum -raddf_sum.
rewrite -deriv_product ?index_enum_uniq // IH [in RHS]/lowered iterSr -/(lowered _ _) linearB linearZ /=.
by rewrite hornerD hornerN hornerZ mulrBr mulrCA.
Qed.

Theorem mixed_scalar xs : mixed T s xs (c * z)%:M = c ^+ d * (mu_poly C (size xs) d).[z].
Proof.
have -> : (c * z)%:M = diagonal (fun=> 0) by apply/matrixP=> i j; rewrite !mxE addr0.
by rewrite mixed_diagonal addr0 prodr_const card_ord.
Qed.

End Scalar.
