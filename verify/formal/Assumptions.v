(* Makes sure that the theorems are those of the statement files, and prints each with all that it assumes.

   What is printed is a definition of exactly the stated type. So it includes whatever Coq had to fill in to make the
   theorem of Main.v fit that type, such as an instance of a class or a coercion. *)

Require Formal.Statement Formal.General Formal.Unbiased Formal.Examples Formal.Main.

Set Printing Width 120.

Definition every_triple_is_robust : forall C, Formal.Statement.Every_triple_is_robust C :=
  Formal.Main.every_triple_is_robust.
Check every_triple_is_robust.
Print Assumptions every_triple_is_robust.

Definition no_three_um_is_more_robust : forall C, Formal.Statement.No_three_um_is_more_robust C :=
  Formal.Main.no_three_um_is_more_robust.
Check no_three_um_is_more_robust.
Print Assumptions no_three_um_is_more_robust.

Definition a_three_um_has_four_outcomes : forall C, Formal.Statement.A_three_um_has_four_outcomes C :=
  Formal.Main.a_three_um_has_four_outcomes.
Check a_three_um_has_four_outcomes.
Print Assumptions a_three_um_has_four_outcomes.

Definition some_selected_sum_reaches_lambda : forall C, Formal.General.Some_selected_sum_reaches_lambda C :=
  Formal.Main.some_selected_sum_reaches_lambda.
Check some_selected_sum_reaches_lambda.
Print Assumptions some_selected_sum_reaches_lambda.

Definition no_witness_beats_lambda : forall C, Formal.General.No_witness_beats_lambda C :=
  Formal.Main.no_witness_beats_lambda.
Check no_witness_beats_lambda.
Print Assumptions no_witness_beats_lambda.

Definition algebraic_and_spectral_ums_agree : forall C, Formal.Unbiased.Algebraic_and_spectral_ums_agree C :=
  Formal.Main.algebraic_and_spectral_ums_agree.
Check algebraic_and_spectral_ums_agree.
Print Assumptions algebraic_and_spectral_ums_agree.

Definition only_ums_stay_within_lambda : forall C, Formal.Unbiased.Only_ums_stay_within_lambda C :=
  Formal.Main.only_ums_stay_within_lambda.
Check only_ums_stay_within_lambda.
Print Assumptions only_ums_stay_within_lambda.

Definition every_um_has_robustness_lambda_over_k : forall C, Formal.Unbiased.Every_um_has_robustness_lambda_over_k C :=
  Formal.Main.every_um_has_robustness_lambda_over_k.
Check every_um_has_robustness_lambda_over_k.
Print Assumptions every_um_has_robustness_lambda_over_k.

Definition a_pair_stays_within_lambda : forall C, Formal.Examples.A_pair_stays_within_lambda C :=
  Formal.Main.a_pair_stays_within_lambda.
Check a_pair_stays_within_lambda.
Print Assumptions a_pair_stays_within_lambda.

Definition a_witness_reaches_lambda : forall C, Formal.Examples.A_witness_reaches_lambda C :=
  Formal.Main.a_witness_reaches_lambda.
Check a_witness_reaches_lambda.
Print Assumptions a_witness_reaches_lambda.

Definition projectors_are_needed : forall C, Formal.Examples.Projectors_are_needed C :=
  Formal.Main.projectors_are_needed.
Check projectors_are_needed.
Print Assumptions projectors_are_needed.

Definition the_factor_k_is_needed : forall C, Formal.Examples.The_factor_k_is_needed C :=
  Formal.Main.the_factor_k_is_needed.
Check the_factor_k_is_needed.
Print Assumptions the_factor_k_is_needed.

Definition an_algebraic_um_exists : forall C, Formal.Examples.An_algebraic_um_exists C :=
  Formal.Main.an_algebraic_um_exists.
Check an_algebraic_um_exists.
Print Assumptions an_algebraic_um_exists.
