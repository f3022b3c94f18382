(* Formulas that meet the conditions give any three projective measurements the robustness lambda/3. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement Positive Dilation Lambda Polynomials Words Normaliser Soundness Squares Conditions.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition numbered x : 'I_3 :=
  match x with First => @Ordinal 3 0 isT | Second => @Ordinal 3 1 isT | Third => @Ordinal 3 2 isT end.

Lemma numbered_onto i : exists x, i = numbered x.
Proof. by case: i => -[|[|[|//]]] ?; [exists First | exists Second | exists Third]; apply: val_inj. Qed.

Lemma numbered_injective x : injective (numbered \o bring_first x).
Proof. by case: x => [] [] []. Qed.

Section LowerBound.

Variables (parent excess : formula) (parent_mean : polynomial).
Hypothesis met : conditions parent excess parent_mean.

Variables (C : numClosedFieldType) (n d : nat) (w : C) (P : 'I_3 -> 'I_n -> 'M[C]_d).
Hypotheses (n_gt0 : (0 < n)%N) (w_gt0 : 0 < w) (w_small : 8 * w < 3) (w_n : inverse_n w = n%:R^-1).
Hypothesis projectiveP : forall x, projective (P x).

Let hermitianP x a : hermitian (P x a). Proof. by case: (projectiveP x). Qed.

Let strings : C := #|[finType of string n]|%:R.
Let strings_gt0 : 0 < strings. Proof. by rewrite ltr0n card_ffun !card_ord expn_gt0 n_gt0. Qed.

Let q := value w parent_mean.
Let q_gt0 : 0 < q. Proof. exact: is_positive_gt0 (mean_is_positive met). Qed.

Definition unscaled (j : string n) := eval w (fun a => let x := numbered (setting_of a) in P x (j x)) (expand parent).

Definition joint j := (q * strings)^-1 *: unscaled j.

Lemma joint_positive j : positive (joint j).
Proof.
apply: positiveZ; first by rewrite invr_ge0 ltW // mulr_gt0.
pose effect x := P (numbered x) (j (numbered x)).
have := @squares_positive C d w w_gt0 w_small [finType of 'I_1] effect (fun=> effect) (fun=> hermitianP _ _).
move/(_ (fun _ _ => hermitianP _ _) _ (parent_is_squares met)); rewrite /inner_sum !big_ord1.
by rewrite (@eval_pointwise _ _ _ _ (effect \o setting_of)) // => -[x []].
Qed.

(* The setting x plays the part of the first. *)
Let index x := numbered \o bring_first x.

Let total_of x allowed := extend w (word_total P (index x) allowed).

Lemma total_constant x allowed (F : string n -> 'M[C]_d) e :
    (forall j k l, eval w (projectors P (index x) (outcomes (index x) j k l)) e = F j) ->
  total_of x allowed e = strings ^+ 2 *: \sum_(j | allowed j) F j.
Proof.
move=> constant; rewrite /total_of extend_word_total scaler_sumr; apply: eq_bigr => j _.
under eq_bigr do rewrite (eq_bigr _ (fun l _ => constant j _ l)) sumr_const.
by rewrite sumr_const -scalerA !scaler_nat.
Qed.

Lemma total_parent x allowed :
  total_of x allowed (rename to_outer (expand parent)) = strings ^+ 2 *: \sum_(j | allowed j) unscaled j.
Proof.
apply: total_constant => j k l; rewrite eval_rename; apply/eqP; rewrite -subr_eq0; apply/eqP.
pose L a := P (numbered (setting_of a)) (j (numbered (setting_of a))).
have symmetric : is_symmetric x (expand parent) by case/and3P: (symmetry met); case: x.
by rewrite -(extend_vanishes w (product L) symmetric) extend_minus -!/(eval w L _) eval_rename.
Qed.

Lemma total_excess x allowed : positive (total_of x allowed (expand excess)).
Proof.
rewrite /total_of extend_word_total; apply: positive_sum => j.
pose effects (k : string n) y := P (index x y) (k (index x y)).
rewrite (_ : \sum_k _ = inner_sum w (effects j) effects excess).
  by apply: squares_positive (excess_is_squares met) => // *; apply: hermitianP.
by do 2!apply: eq_bigr => ? _; apply: eval_pointwise => -[y []].
Qed.

Lemma joint_complete : \sum_j joint j = 1%:M.
Proof.
have := extend_vanishes w (word_total P (index First) predT) (normalisation met).
rewrite (normalise_sound n_gt0 w_n projectiveP (@numbered_injective First)) // extend_minus -/(total_of First predT).
rewrite total_parent (@total_constant _ _ (fun=> q *: 1%:M)) => [/eqP | j k l]; last exact: extend_term.
rewrite subr_eq0 => /eqP/(scalerI (expf_neq0 2 (lt0r_neq0 strings_gt0))) sum.
rewrite -scaler_sumr [\sum_j _]sum.
by rewrite -scaler_sumr sumr_const -scaler_nat (scalerA q) scalerK // lt0r_neq0 // mulr_gt0.
Qed.

Lemma sum_with_outcome x a (M : 'M[C]_d) : \sum_(j : string n | j x == a) M = (strings / n%:R) *: M.
Proof.
rewrite mulrC -scalerA; apply: (canRL (scalerK _)); first by rewrite pnatr_eq0 -lt0n.
rewrite !scaler_nat big_mkcond -(@redraw _ _ predT x) // exchange_big -sumr_const; apply: eq_bigr => j _ /=.
by under eq_bigr do rewrite ffunE eqxx; rewrite -big_mkcond big_pred1_eq.
Qed.

Lemma joint_dominates i a : positive (\sum_(j : string n | j i == a) joint j - (lambda_of w / 3) *: P i a).
Proof.
have [x ->] := numbered_onto i; pose allowed (j : string n) := j (numbered x) == a.
have := extend_vanishes w (word_total P (index x) allowed) (marginal met).
rewrite (normalise_sound n_gt0 w_n projectiveP (@numbered_injective x)); last first.
  by move=> y j c; rewrite /allowed ffunE; case: x y {allowed} => [] [].
rewrite extend_minus extend_scale extend_minus -/(total_of x allowed) total_parent.
rewrite (@total_constant _ _ (fun j => (q * lambda_of w) *: P (numbered x) (j (numbered x))) [:: _]); last first.
  move=> j k l; rewrite /eval extend_term value_mul [product _ _]mulmx1; congr ((q * _) *: _).
  by rewrite -[LHS]/(1 + w * (3 + w * (2 + w * 0))) /lambda_of; ring.
under [X in _ - _ *: X]eq_bigr => j /eqP-> do [].
rewrite sum_with_outcome value_times (value_one_over_n w_n) -scaler_sumr => /eqP; rewrite subr_eq0 => /eqP.
move: (total_of _ _ _) (total_excess x allowed) (\sum_(j | allowed j) _) => E posE sum.
have n_neq0 : n%:R != 0 :> C by rewrite pnatr_eq0 -lt0n.
move/(canRL (scalerK _)) => /(_ _)/wrap[|identity]; first by rewrite mulf_neq0 ?invr_eq0 // pnatr_eq0.
apply: (@positive_unscale _ _ (strings ^+ 2 * (q * strings))); first by rewrite mulr_gt0 ?exprn_gt0 // mulr_gt0.
suff -> : (strings ^+ 2 * (q * strings)) *: ((q * strings)^-1 *: sum - (lambda_of w / 3) *: P (numbered x) a) = E by [].
rewrite -[E](subKr (strings ^+ 2 *: sum)) identity scalerBr !scalerA mulfK; last by rewrite lt0r_neq0 // mulr_gt0.
congr (_ - _ *: _); rewrite -[number _ _]/(3 : C).
by move: (n%:R) n_neq0 (strings) (q) (lambda_of w) => N nonzero *; field.
Qed.

Theorem projective_triple_is_robust : robust P (lambda_of w / 3).
Proof. by exists joint; split; [split; [apply: joint_positive | apply: joint_complete] | apply: joint_dominates]. Qed.

End LowerBound.
