(* The two recursions of the paper's polynomial, at a number t. Here and after, N is the number of outcomes. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement General.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Mu.

Variables (C : numClosedFieldType) (n : nat).

Local Notation poly l := (mu_poly C l n.+1).
Local Notation N := (n.+1%:R : C).

Let N_neq0 : N != 0. Proof. by rewrite pnatr_eq0. Qed.

Lemma mu_polyS l : poly l.+1 = poly l - N^-1 *: (poly l)^`().
Proof. by []. Qed.

Lemma mu_poly_deriv l : 'X * (poly l)^`() = N *: poly l + (l%:R / N) *: (poly l.-1)^`().
Proof.
elim: l => [|l IH]; first by rewrite mul0r scale0r addr0 /mu_poly /= derivXn mulrnAr -exprS scaler_nat.
have previous : (l%:R / N) *: (poly l)^`() = (l%:R / N) *: ((poly l.-1)^`() - N^-1 *: (poly l.-1)^`()^`()).
  by case: l {IH} => [|l]; rewrite ?mul0r ?scale0r // mu_polyS derivB derivZ.
have /(congr1 (@deriv _)) := IH; rewrite derivM derivX mul1r derivD !derivZ => /(canRL (addKr _)) second.
rewrite mu_polyS derivB derivZ mulrBr -scalerAr second IH [l.+1.-1]/= [l.+1%:R]mulrS mulrDl scalerDl previous.
move: (poly l) (poly l)^`() (poly l.-1)^`() (poly l.-1)^`()^`() N_neq0 => p p' q' q''; move: N => M nonzero.
by apply/polyP=> i; rewrite !(coefD, coefN, coefZ) /=; field.
Qed.

Variable t : C.

(* mu_l(t), mu_l'(t)/N, and their ratio c_l. *)
Definition value l := (poly l).[t].

Definition slope l := (poly l)^`().[t] / N.

Definition ratio l := slope l / value l.

Lemma value0 : value 0 = t ^+ n.+1.
Proof. exact: hornerXn. Qed.

Lemma valueS l : value l.+1 = value l - slope l.
Proof. by rewrite /value mu_polyS hornerD hornerN hornerZ mulrC. Qed.

Lemma slopeE l : t * slope l = value l + l%:R / N * slope l.-1.
Proof.
have /(congr1 (horner^~ t)) := mu_poly_deriv l; rewrite hornerM hornerX hornerD !hornerZ /slope /value mulrA => ->.
by move: N N_neq0 => M nonzero; field.
Qed.

Lemma value_real l : t \is Num.real -> value l \is Num.real.
Proof.
apply: rpred_horner; elim: l => [|l IH]; first by rewrite rpredX ?polyOverX.
by rewrite mu_polyS rpredB ?polyOverZ ?polyOver_deriv ?rpredV ?realn.
Qed.

Lemma value_ratio l : value l != 0 -> value l.+1 = value l * (1 - ratio l).
Proof. by move=> nonzero; rewrite valueS /ratio; field. Qed.

Lemma ratio0 : t != 0 -> t * ratio 0 = 1.
Proof. by move=> nonzero; rewrite mulrA slopeE !mul0r addr0 mulfV // value0 expf_neq0. Qed.

Lemma ratioS l : value l != 0 -> value l.+1 != 0 ->
  t * ratio l.+1 = 1 + N^-1 * (ratio l / (1 - ratio l) *+ l.+1).
Proof.
rewrite /ratio mulrA slopeE -[_ / _ *+ _]mulr_natr valueS [l.+1.-1]/= => nonzero nonzero'.
by move: N (l.+1%:R) N_neq0 => M L M_neq0; field; apply/and3P.
Qed.

End Mu.
