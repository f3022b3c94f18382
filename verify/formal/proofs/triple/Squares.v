(* Formulas as one writes them, their expansion into words, and why a sum of squares is positive. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement Positive Polynomials Words.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.

Inductive formula :=
  | Number of polynomial
  | Effect of letter
  | Plus of formula & formula
  | Minus of formula & formula
  | Times of formula & formula
  | Square of formula.

Definition inner_as s a := if slot_of a is Outer then a else Letter (setting_of a) s.

(* The two factors of a square get their own names for the outcomes that are not Outer. So the mean of Square f over
   those outcomes is F* F, where F is the mean of f. *)
Fixpoint expand f : expression :=
  match f with
  | Number p => [:: (p, [::])]
  | Effect a => [:: ([:: Zpos 1], [:: a])]
  | Plus f g => gather (expand f ++ expand g)
  | Minus f g => gather (minus (expand f) (expand g))
  | Times f g => multiply (expand f) (expand g)
  | Square f => let e := expand f in multiply (reverse (rename (inner_as Left) e)) (rename (inner_as Right) e)
  end.

(* The polynomial that a formula without letters stands for. *)
Definition as_number f : polynomial := if expand f is [:: (p, [::])] then p else [::].

Fixpoint is_sum_of_squares f :=
  match f with
  | Square _ => true
  | Plus f g => is_sum_of_squares f && is_sum_of_squares g
  | Times weight f => is_positive (as_number weight) && is_sum_of_squares f
  | _ => false
  end.

Local Open Scope ring_scope.

Section Squares.

Variables (C : numClosedFieldType) (d : nat) (w : C).
Hypotheses (w_gt0 : 0 < w) (w_small : 8 * w < 3).

Variables (K : finType) (outer : setting -> 'M[C]_d) (inner : K -> setting -> 'M[C]_d).
Hypotheses (hermitian_outer : forall x, hermitian (outer x)) (hermitian_inner : forall k x, hermitian (inner k x)).

Definition two_copies k l a :=
  match slot_of a with Outer => outer | Left => inner k | Right => inner l end (setting_of a).

Definition inner_sum f := \sum_k \sum_l eval w (two_copies k l) (expand f).

Lemma inner_sum_square f : let F := \sum_k eval w (two_copies k k) (expand f) in inner_sum (Square f) = adjoint F *m F.
Proof.
rewrite /= adjoint_sum mulmx_suml; apply: eq_bigr => k _; rewrite mulmx_sumr; apply: eq_bigr => l _.
rewrite eval_multiply eval_reverse ?gtr0_real //; last by case=> x []; rewrite /two_copies /=.
have on_left : two_copies k l \o inner_as Left =1 two_copies k k by case=> x [].
have on_right : two_copies k l \o inner_as Right =1 two_copies l l by case=> x [].
by rewrite !eval_rename (eval_pointwise _ _ on_left) (eval_pointwise _ _ on_right).
Qed.

Lemma inner_sum_plus f g : inner_sum (Plus f g) = inner_sum f + inner_sum g.
Proof.
by do 2!(rewrite -big_split; apply: eq_bigr => ? _); rewrite /eval extend_gather extend_cat.
Qed.

Lemma inner_sum_weighted weight f :
  is_positive (as_number weight) -> inner_sum (Times weight f) = value w (as_number weight) *: inner_sum f.
Proof.
move=> is_number; do 2!(rewrite scaler_sumr; apply: eq_bigr => ? _); rewrite eval_multiply -/expand.
move: is_number; rewrite /as_number; case: (expand weight) => // -[p [|//]] [|//] _.
by rewrite {1}/eval extend_term -scalemxAl mul1mx.
Qed.

Theorem squares_positive f : is_sum_of_squares f -> positive (inner_sum f).
Proof.
elim: f => // [f IHf g IHg | weight _ f IHf | f _ _]; last by rewrite inner_sum_square; apply: positive_square.
  by case/andP=> /IHf posf /IHg posg; rewrite inner_sum_plus; apply: positiveD.
case/andP=> positive_weight /IHf posf; rewrite inner_sum_weighted //.
by apply: positiveZ posf; apply/ltW/is_positive_gt0.
Qed.

End Squares.
