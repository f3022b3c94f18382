(* Naimark's dilation, with one corner for all settings: a bound for projective measurements holds for all. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement Positive Factorisation.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Dilation.

Variable C : numClosedFieldType.

Definition projective n d (P : 'I_n -> 'M[C]_d) :=
  [/\ forall a, hermitian (P a), forall a b, P a *m P b = if a == b then P a else 0 & \sum_a P a = 1%:M].

Lemma projective_rotate n d (P : 'I_n -> 'M[C]_d) U :
  hermitian U -> U *m U = 1%:M -> projective P -> projective (fun a => U *m P a *m U).
Proof.
move=> hermU unitary [hermP orthogonal complete]; split=> [a | a b |].
- by rewrite /hermitian !adjointM hermU hermP mulmxA.
- rewrite !mulmxA -(mulmxA _ U U) unitary mulmx1 -(mulmxA U) orthogonal.
  by case: ifP; rewrite ?mulmx0 ?mul0mx.
- by rewrite -mulmx_suml -mulmx_sumr complete mulmx1.
Qed.

Lemma projective_direct_sum n d e (P : 'I_n -> 'M[C]_d) (Q : 'I_n -> 'M[C]_e) :
  projective P -> projective Q -> projective (fun a => block_mx (P a) 0 0 (Q a)).
Proof.
move=> [hermP orthP sumP] [hermQ orthQ sumQ]; split=> [a | a b |].
- by rewrite /hermitian adjoint_block !adjoint0 hermP hermQ.
- by rewrite mulmx_block !(mulmx0, mul0mx, addr0, add0r) orthP orthQ; case: ifP; rewrite ?block_mx0.
rewrite scalar_mx_block -sumP -sumQ; elim/big_rec3: _ => [|a ? ? ? _ ->]; first by rewrite block_mx0.
by rewrite add_block_mx !addr0.
Qed.

Lemma projective_constant n d (a0 : 'I_n) : projective (fun a => if a == a0 then 1%:M else 0 : 'M[C]_d).
Proof.
split=> [a | a b |]; last by rewrite -big_mkcond big_pred1_eq.
  by case: ifP => _; [apply: adjoint1 | apply: adjoint0].
by case: (a =P a0) => [-> | _]; rewrite ?mul1mx ?mul0mx ?if_same // eq_sym.
Qed.

(* The n copies of C^d in their direct sum. *)
Definition copy n d (a : 'I_n) : 'M[C]_(\sum_(b < n) d, d) := \mxcol_b (if b == a then 1%:M else 0 : 'M_d).

Lemma adjoint_copy n d (a : 'I_n) : adjoint (copy d a) = \mxrow_b (if b == a then 1%:M else 0 : 'M_d).
Proof.
apply/matrixP=> i j; rewrite !mxE; case: ifP => _; rewrite !mxE ?conjC0 //.
by rewrite conjC_nat eq_sym.
Qed.

Lemma copy_orthogonal n d (a b : 'I_n) : adjoint (copy d a) *m copy d b = if a == b then 1%:M else 0.
Proof.
rewrite adjoint_copy mul_mxrow_mxcol (bigD1 a) //= eqxx mul1mx big1 ?addr0 // => c /negPf->.
exact: mul0mx.
Qed.

Lemma projective_copies n d : projective (fun a : 'I_n => copy d a *m adjoint (copy d a)).
Proof.
split=> [a | a b |]; first by rewrite /hermitian adjointM adjointK.
  by rewrite mulmxA -(mulmxA (copy d a)) copy_orthogonal; case: eqP => [-> | _]; rewrite ?mulmx1 ?mulmx0 ?mul0mx.
under eq_bigr do rewrite adjoint_copy mul_mxcol_mxrow.
rewrite -mxblock_sum -(mxdiagZ 1); apply: eq_mxblock => a b; rewrite (bigD1 a) //= eqxx mul1mx big1 => [|c].
  by rewrite addr0 eq_sym conform_mx_id.
by rewrite eq_sym => /negPf->; rewrite mul0mx.
Qed.

(* A hermitian unitary that takes the first summand to the range of the isometry V. *)
Definition exchange e d (V : 'M[C]_(e, d)) := block_mx 0 (adjoint V) V (1%:M - V *m adjoint V).

Lemma exchange_hermitian e d (V : 'M[C]_(e, d)) : hermitian (exchange V).
Proof. by rewrite /hermitian adjoint_block adjoint0 adjointB adjoint1 adjointM adjointK. Qed.

Lemma exchange_unitary e d (V : 'M[C]_(e, d)) : adjoint V *m V = 1%:M -> exchange V *m exchange V = 1%:M.
Proof.
move=> isometry; have kills_range : (1%:M - V *m adjoint V) *m V = 0.
  by rewrite mulmxBl -mulmxA isometry mulmx1 mul1mx subrr.
rewrite mulmx_block !mulmxBr !mulmxA kills_range isometry !(mul0mx, mulmx0, mulmx1, mul1mx, add0r) subrr subr0.
by rewrite addrC subrK -scalar_mx_block.
Qed.

Definition corner d e : 'M[C]_(d + e, d) := col_mx 1%:M 0.

Lemma dilation n d (A : 'I_n.+1 -> 'M[C]_d) : measurement A ->
  {P : 'I_n.+1 -> 'M_(d + \sum_(b < n.+1) d) |
    projective P & forall a, adjoint (corner _ _) *m P a *m corner _ _ = A a}.
Proof.
move=> [posA sumA]; pose K a := xchoose (factorisation (posA a)).
pose V := \sum_a copy d a *m K a; pose E (a : 'I_n.+1) := copy d a *m adjoint (copy d a).
have pulls_back a : adjoint V *m E a *m V = A a.
  have component : adjoint (copy d a) *m V = K a.
    rewrite mulmx_sumr (bigD1 a) //= mulmxA copy_orthogonal eqxx mul1mx big1 ?addr0 // => b.
    by rewrite mulmxA copy_orthogonal eq_sym => /negPf->; rewrite mul0mx.
  rewrite (eqP (xchooseP (factorisation (posA a)))) -/(K a) -component.
  by rewrite adjointM adjointK /E !mulmxA.
have isometry : adjoint V *m V = 1%:M.
  have [_ _ sumE] := projective_copies n.+1 d.
  by rewrite -sumA -(eq_bigr _ (fun a _ => pulls_back a)) -mulmx_suml -mulmx_sumr sumE mulmx1.
exists (fun a => exchange V *m block_mx (if a == ord0 then 1%:M else 0) 0 0 (E a) *m exchange V) => [|a].
  apply: projective_rotate (exchange_hermitian V) (exchange_unitary isometry) _.
  exact: projective_direct_sum (projective_constant _ _) (projective_copies _ _).
have moved : exchange V *m corner _ _ = col_mx 0 V by rewrite mul_block_col !mulmx1 !mulmx0 !addr0.
rewrite -2!mulmxA moved -mulmxA mulmxA -(exchange_hermitian V) -adjointM moved adjoint_col adjoint0.
by rewrite mul_block_col mul_row_col !mul0mx !add0r mulmxA.
Qed.

Theorem projective_measurements_suffice k n eta :
    (forall d (P : 'I_k -> 'I_n.+1 -> 'M[C]_d), (forall x, projective (P x)) -> robust P eta) ->
  forall d (A : 'I_k -> 'I_n.+1 -> 'M[C]_d), (forall x, measurement (A x)) -> robust A eta.
Proof.
move=> bound d A measA; pose P x := s2val (dilation (measA x)).
have [G [[posG sumG] dominates]] := bound _ P (fun x => s2valP (dilation (measA x))).
exists (fun j => adjoint (corner _ _) *m G j *m corner _ _); split; first split.
- by move=> j; apply: positive_sandwich.
- by rewrite -mulmx_suml -mulmx_sumr sumG mulmx1 adjoint_col mul_row_col adjoint1 mulmx1 mulmx0 addr0.
move=> x a; rewrite -(s2valP' (dilation (measA x))) -mulmx_suml -mulmx_sumr scalemxAl scalemxAr -mulmxBl -mulmxBr.
by apply: positive_sandwich; apply: dominates.
Qed.

End Dilation.
