(* The parent and the excess of its marginal, as docs/triples.md prints them. Nothing is assumed of these formulas:
   Identities.v checks all that the proof needs. *)

From Coq Require Import ZArith List.
From Formal Require Import Polynomials Words Normaliser Squares.

Import ListNotations.

Definition whole (k : nat) := Number [Z.of_nat k].
Local Coercion whole : nat >-> formula.
Local Coercion Effect : letter >-> formula.

Definition w := Number [0; 1]%Z.

(* One divides only by n and by n w, whose reciprocals are polynomials in w. *)
Inductive divisor := n | nw.

Definition reciprocal x := Number match x with n => one_over_n | nw => [0; 3; 2]%Z end.

Fixpoint power f k := match k with O => whole 1 | S k' => Times f (power f k') end.

Local Infix "+" := Plus.
Local Infix "-" := Minus.
Local Infix "*" := Times.
Local Infix "^" := power.
Local Notation "f / x" := (Times f (reciprocal x)).
Local Notation "| f |^2" := (Square f) (at level 0, f at level 50).

Definition θ := (1 + w)^3 * (1 - 2 * w).
Definition N := 144 * θ * (1 + w)^3 * (1 + 2 * w)^2.
Definition α := 2 * θ * (1 + 2 * w) - 1.
Definition β := (1 + 2 * w)^2 * (4 * θ * (4 + 9 * w + 4 * w^2) - 3 - 2 * w) / n.
Definition γ := 8 * θ * (1 + w) * (1 + 2 * w)^2 * (7 + 4 * w) / n.

Implicit Types A B C : letter.

Definition r A B C := (A - 1/n) * (B * C * B - B/n).
Definition h A B C := A * (B * C + C * B + (B + C)/nw + 2 * (1 + w)/n).
Definition g A B C := |2 * r A B C - h A B C|^2 + α * |h A B C|^2.

(* Within a square this is the mean of r over the outcomes of B. *)
Definition m A B C := r A (Letter (setting_of B) Left) C.

Definition t A B C := A * ((B - 1/n) * (C - 1/n) + (C - 1/n) * (B - 1/n)).
Definition u A C := A * (C - 1/n).
Definition s A B C := |2 * r A B C - 2 * m A B C - t A B C|^2 + α * |t A B C|^2
                    + |2 * m A B C - (1 + 2 * w) * u A C/nw|^2 + β * |u A C|^2.

Definition P := Letter First Outer.
Definition Q := Letter Second Outer.
Definition R := Letter Third Outer.

(* N G_abc, and its mean over a, b and c. *)
Definition parent := g P Q R + g P R Q + g Q P R + g Q R P + g R P Q + g R Q P.
Definition parent_mean := N/n/n/n.

(* Its sum over b and c is N times the excess of the marginal over (λ/3) P. *)
Definition excess := γ/n/n * |1 - P|^2 + s P Q R + s P R Q.
