(* A normal form for the mean of an expression over its outcomes. Soundness.v proves that it keeps that mean. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect.
From Formal Require Import Polynomials Words.

(* 1/n = 3 w^2 + 2 w^3 *)
Definition one_over_n : polynomial := [:: Z0; Z0; Zpos 3; Zpos 2].

Section Normaliser.

(* The letters over whose outcomes the mean runs. *)
Variable averaged : pred letter.

Definition alike a b := same_setting (setting_of a) (setting_of b).

Definition replace (a b c : letter) := if c == a then b else c.

Definition swap (a b c : letter) := if c == a then b else if c == b then a else c.

(* Apply the first rule that fits to the word rev before ++ after. The flag says that a factor 1/n arises.
   - An outcome that occurs once sums to 1.
   - A projector is its own square.
   - Neighbours of one setting vanish unless their outcomes agree. *)
Fixpoint rewrite_once (before after : word) : option (bool * word) :=
  if after is a :: rest then
    if [&& averaged a, a \notin rest & a \notin before] then Some (true, catrev before rest)
    else if rest is b :: _ then
      if ~~ alike a b then rewrite_once (a :: before) rest
      else if a == b then Some (false, catrev before rest)
      else if averaged b then Some (true, map (replace b a) (catrev before after))
      else rewrite_once (a :: before) rest
    else None
  else None.

Fixpoint reduce fuel (t : polynomial * word) :=
  if fuel is fuel'.+1 then
    if rewrite_once [::] t.2 is Some (divide, u) then reduce fuel' (if divide then mul one_over_n t.1 else t.1, u)
    else t
  else t.

(* Give the name a to the first outcome of its setting that does not have one of the names that are taken. *)
Definition name_next (taken : pred slot) (a : letter) (u : word) :=
  let b := head a [seq b <- u | alike a b && ~~ taken (slot_of b)] in
  if [&& a != b, alike a b, averaged a & averaged b] then map (swap a b) u else u.

(* Name the outcomes of a setting in the order of their first occurrence. *)
Definition name_in_order x u := name_next (same_slot Outer) (Letter x Left) (name_next xpred0 (Letter x Outer) u).

Definition normal_term (t : polynomial * word) :=
  let: (p, u) := reduce (size t.2).*2 t in (p, foldr name_in_order u [:: First; Second; Third]).

Definition normalise (e : expression) := gather (map normal_term e).

End Normaliser.
