(* The sum of a matrix over the sign flips and cyclic shifts of the basis is a scalar. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement Positive.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Twirl.

Variables (C : numClosedFieldType) (d : nat).

Definition signs := {ffun 'I_d.+1 -> bool}.

Definition symmetry (g : signs * 'I_d.+1) : 'M[C]_d.+1 := \matrix_(i, j) ((-1) ^+ g.1 i *+ (j == i + g.2)).

Lemma symmetryE g X i j :
  (symmetry g *m X *m adjoint (symmetry g)) i j = (-1) ^+ g.1 i * (-1) ^+ g.1 j * X (i + g.2) (j + g.2).
Proof.
rewrite mxE (bigD1 (j + g.2)) //= big1 => [|m /negPf other]; last by rewrite !mxE other conjC0 mulr0.
rewrite mxE (bigD1 (i + g.2)) //= big1 => [|m /negPf other]; last by rewrite !mxE other mul0r.
by rewrite !mxE !eqxx !addr0 rmorph_sign mulrAC.
Qed.

Lemma symmetry_unitary g : adjoint (symmetry g) *m symmetry g = 1%:M.
Proof.
apply/mulmx1C/matrixP=> i j; rewrite -{1}[symmetry g]mulmx1 symmetryE !mxE (inj_eq (addIr _)).
by case: eqP => [-> | _]; rewrite ?mulr0 // -expr2 sqrr_sign mulr1.
Qed.

Lemma signs_cancel i j : i != j -> \sum_(f : signs) (-1) ^+ f i * (-1) ^+ f j = 0 :> C.
Proof.
move=> /negPf other; pose flip (f : signs) : signs := [ffun m => (i == m) (+) f m].
have flipK : involutive flip by move=> f; apply/ffunP=> m; rewrite !ffunE addKb.
apply/eqP; rewrite -eqNr -sumrN [X in _ == X](reindex_inj (inv_inj flipK)); apply/eqP/eq_bigr => f _.
by rewrite !ffunE eqxx other /= signrN mulNr.
Qed.

Theorem twirl X : \sum_g symmetry g *m X *m adjoint (symmetry g) = (#|{: signs}|%:R * \tr X)%:M.
Proof.
apply/matrixP=> i j; rewrite summxE mxE; under eq_bigr do rewrite symmetryE.
rewrite -(pair_bigA _ (fun (f : signs) c => (-1) ^+ f i * (-1) ^+ f j * X (i + c) (j + c))) -big_distrlr /=.
have [<- | /signs_cancel->] := eqVneq i j; last by rewrite mul0r.
under eq_bigr do rewrite -expr2 sqrr_sign.
by rewrite sumr_const [\tr X](reindex_inj (addrI i)).
Qed.

End Twirl.
