(* A bound on the selected sums of projective measurements bounds their robustness. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement General Positive Factorisation.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* k eta d = sum of eta tr (A A) <= sum of tr (S_j G_j) <= t d. *)
Theorem robustness_bounded (C : numClosedFieldType) k n d (A : 'I_k.+1 -> 'I_n -> 'M[C]_d.+1) t eta :
    (forall x, measurement (A x)) -> (forall x a, A x a *m A x a = A x a) ->
  above t%:M A -> robust A eta -> eta <= t / k.+1%:R.
Proof.
move=> measA idemA aboveA [G [[posG sumG] dominates]].
rewrite ler_pdivl_mulr ?ltr0n // -(@ler_pmul2r _ d.+1%:R) ?ltr0n //.
apply: (@le_trans _ _ (\sum_x \sum_a \tr (A x a *m \sum_(j : {ffun _} | j x == a) G j))).
  have -> : eta * k.+1%:R * d.+1%:R = \sum_x \sum_a \tr (A x a *m (eta *: A x a)).
    rewrite mulrAC mulr_natr -[in X in _ *+ X](card_ord k.+1) -sumr_const; apply: eq_bigr => x _.
    under eq_bigr do rewrite -scalemxAr idemA.
    by rewrite -raddf_sum -scaler_sumr /= (measA x).2 mxtraceZ mxtrace1.
  apply: ler_sum => x _; apply: ler_sum => a _.
  by rewrite -subr_ge0 -raddfB -mulmxBr; apply: trace_product_ge0 ((measA x).1 a) _.
have by_strings x : \sum_a \tr (A x a *m \sum_(j : {ffun _} | j x == a) G j) =
    \sum_(j : {ffun _}) \tr (A x (j x) *m G j).
  rewrite [RHS](partition_big (fun j : {ffun _} => j x) predT) //=; apply: eq_bigr => a _.
  by rewrite mulmx_sumr raddf_sum; apply: eq_bigr => j /eqP->.
rewrite (eq_bigr _ (fun x _ => by_strings x)) exchange_big /= -mxtrace1 -mxtraceZ -sumG scaler_sumr raddf_sum /=.
apply: ler_sum => j _; rewrite -raddf_sum -mulmx_suml -subr_ge0 -raddfB -mul_scalar_mx -mulmxBl.
exact: trace_product_ge0.
Qed.
