(* Polynomials in w with integer coefficients, as lists that Coq can compute with, and a test of their sign. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra ssrZ ring.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.

(* The coefficients of 1, w, w^2, ... *)
Definition polynomial := seq Z.

Fixpoint add (p q : polynomial) : polynomial :=
  match p, q with
  | a :: p', b :: q' => Z.add a b :: add p' q'
  | [::], _ => q
  | _, [::] => p
  end.

Definition times (a : Z) (p : polynomial) : polynomial := if a is Z0 then [::] else map (Z.mul a) p.

Fixpoint mul (p q : polynomial) : polynomial := if p is a :: p' then add (times a q) (Z0 :: mul p' q) else [::].

Definition is_zero (p : polynomial) := all (Z.eqb 0) p.

(* Put w = 3t / (8 + 8t), which takes t > 0 onto 0 < w < 3/8, and clear the denominator. Up to positive factors the
   result holds the Bernstein coefficients of p. The second component is the power of 8 + 8t that has been reached. *)
Fixpoint stretched (p : polynomial) : polynomial * polynomial :=
  if p is a :: p' then
    let: (q, power) := stretched p' in (add (times a power) (Z0 :: times 3 q), mul [:: Zpos 8; Zpos 8] power)
  else ([::], [:: Zpos 1]).

Definition has_positive_coefficients (p : polynomial) := all (Z.leb 0) p && ~~ is_zero p.

Definition is_positive p := has_positive_coefficients (stretched p).1.

Local Open Scope ring_scope.

Section Values.

Variable C : numClosedFieldType.
Implicit Types (w : C) (p q : polynomial).

Definition number (a : Z) : C := (int_of_Z a)%:~R.

Lemma numberD a b : number (Z.add a b) = number a + number b.
Proof. by rewrite /number -intrD -(rmorphD [rmorphism of int_of_Z]). Qed.

Lemma numberM a b : number (Z.mul a b) = number a * number b.
Proof. by rewrite /number -intrM -(rmorphM [rmorphism of int_of_Z]). Qed.

Lemma numberN a : number (Z.opp a) = - number a.
Proof. by rewrite /number -mulrNz -(rmorphN [rmorphism of int_of_Z]). Qed.

Lemma number_real a : number a \is Num.real.
Proof. exact: realz. Qed.

Fixpoint value w p := if p is a :: p' then number a + w * value w p' else 0.

Lemma value_add w p q : value w (add p q) = value w p + value w q.
Proof.
elim: p q => [|a p IH] [|b q] /=; rewrite ?add0r ?addr0 //.
by rewrite IH numberD mulrDr addrACA.
Qed.

Lemma value_times w a p : value w (times a p) = number a * value w p.
Proof.
have scaled : value w (map (Z.mul a) p) = number a * value w p.
  by elim: p => [|b p /= ->]; rewrite ?mulr0 // numberM mulrDr mulrCA.
by case: a scaled => // _; rewrite mul0r.
Qed.

Lemma value_shift w p : value w (Z0 :: p) = w * value w p.
Proof. exact: add0r. Qed.

Lemma value_mul w p q : value w (mul p q) = value w p * value w q.
Proof.
elim: p => [|a p IH]; first by rewrite mul0r.
by rewrite [mul _ _]/= value_add value_times value_shift IH mulrA -mulrDl.
Qed.

Lemma value_zero w p : is_zero p -> value w p = 0.
Proof. by elim: p => // -[] // p IH /IH; rewrite value_shift => ->; rewrite mulr0. Qed.

Lemma value_real w p : w \is Num.real -> value w p \is Num.real.
Proof. by move=> real_w; elim: p => [|a p IH] /=; rewrite ?real0 // rpredD ?rpredM ?number_real. Qed.

Lemma positive_coefficients_gt0 t p : 0 < t -> has_positive_coefficients p -> 0 < value t p.
Proof.
move=> t_gt0; have ge0 q : all (Z.leb 0) q -> 0 <= value t q.
  by elim: q => // -[|a|a] q IH //= /IH rest; rewrite addr_ge0 ?mulr_ge0 ?ler0z // ltW.
elim: p => // -[|a|a] p IH //; first by move/IH; rewrite value_shift; apply: mulr_gt0.
case/andP=> /= /ge0 rest _; rewrite ltr_spaddl ?mulr_ge0 ?(ltW t_gt0) // ltr0z.
by rewrite ltz_nat; apply/ssrnat.ltP/Pos2Nat.is_pos.
Qed.

Lemma stretched_value w t p : 0 < t -> (8 + 8 * t) * w = 3 * t ->
  0 < value t (stretched p).2 /\ (8 + 8 * t) * value t (stretched p).1 = value t (stretched p).2 * value w p.
Proof.
move=> t_gt0 tied; elim: p => [|a p]; first by rewrite /= !mulr0 addr0 ltr01.
cbn [stretched].
case: (stretched p) => q power; rewrite ![(_, _).1]/fst ![(_, _).2]/snd => -[power_gt0 IH].
have eight : value t [:: Zpos 8; Zpos 8] = 8 + 8 * t by rewrite -[LHS]/(8 + t * (8 + t * 0)); ring.
rewrite value_mul eight value_add value_shift !value_times; split.
  by rewrite mulr_gt0 // addr_gt0 ?mulr_gt0 ?ltr0n.
rewrite -mulrA (mulrA t) (mulrC t) [number 3 * t](esym tied) (mulrAC _ w) IH /=.
by congr (_ * _); ring.
Qed.

Theorem is_positive_gt0 w p : 0 < w -> 8 * w < 3 -> is_positive p -> 0 < value w p.
Proof.
move=> w_gt0; rewrite -subr_gt0 => slack_gt0; pose t := 8 * w / (3 - 8 * w).
have t_gt0 : 0 < t by rewrite divr_gt0 // mulr_gt0 ?ltr0n.
have [|power_gt0 related] := @stretched_value w t p t_gt0; first by rewrite /t; field; apply: lt0r_neq0.
move/(positive_coefficients_gt0 t_gt0) => stretched_gt0.
by rewrite -(pmulr_rgt0 _ power_gt0) -related mulr_gt0 // addr_gt0 ?ltr0n // mulr_gt0 ?ltr0n.
Qed.

End Values.
