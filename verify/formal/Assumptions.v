(* Makes sure that the theorems are those of Statement.v, and prints each with all that it assumes. *)

From mathcomp Require Import all_ssreflect all_algebra algC.
From Formal Require Statement Main.

Set Printing Width 120.

Goal forall C, Statement.Every_triple_is_robust C. exact Main.every_triple_is_robust. Qed.
Check Main.every_triple_is_robust.
Print Assumptions Main.every_triple_is_robust.

Goal forall C, Statement.No_three_um_is_more_robust C. exact Main.no_three_um_is_more_robust. Qed.
Check Main.no_three_um_is_more_robust.
Print Assumptions Main.no_three_um_is_more_robust.

Goal forall C, Statement.A_three_um_has_four_outcomes C. exact Main.a_three_um_has_four_outcomes. Qed.
Check Main.a_three_um_has_four_outcomes.
Print Assumptions Main.a_three_um_has_four_outcomes.

(* "For all C" is not empty: the algebraic complex numbers are such a field. *)
Definition some_field : numClosedFieldType := Algebraics.Implementation.numClosedFieldType.
