(* Coq computes that the formulas meet the conditions: the signs, the symmetry and the two identities. *)

From Formal Require Import Squares Conditions.
From Formal Require Formulas.

Theorem formulas_meet_conditions : conditions Formulas.parent Formulas.excess (as_number Formulas.parent_mean).
Proof. split; vm_compute; reflexivity. Qed.
