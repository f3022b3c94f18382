(* What the lower bound needs of a parent and of the excess of its marginal. Each condition is a computation. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect.
From Formal Require Import Polynomials Words Normaliser Squares.

Set Implicit Arguments.

(* (1 + w)(1 + 2w) *)
Definition lambda : polynomial := [:: Zpos 1; Zpos 3; Zpos 2].

Definition first_effect := Letter First Outer.

Definition to_outer a := Letter (setting_of a) Outer.

Definition bring_first x y := if same_setting y First then x else if same_setting y x then First else y.

Definition is_symmetric x e := vanishes (minus (rename (on_settings (bring_first x)) e) e).

Record conditions (parent excess : formula) (q : polynomial) : Prop := {
  mean_is_positive : is_positive q;
  parent_is_squares : is_sum_of_squares parent;
  excess_is_squares : is_sum_of_squares excess;
  symmetry : [&& is_symmetric First (expand parent), is_symmetric Second (expand parent)
               & is_symmetric Third (expand parent)];
  (* The mean of the parent over all outcomes is q. *)
  normalisation : vanishes (normalise predT (minus (rename to_outer (expand parent)) [:: (q, [::])]));
  (* With the outcome of the first effect P fixed, the mean of (3/n) (parent - excess) is q lambda P. *)
  marginal : vanishes (normalise (predC1 first_effect)
    (minus (scale (times 3 one_over_n) (minus (rename to_outer (expand parent)) (expand excess)))
           [:: (mul q lambda, [:: first_effect])]))
}.
