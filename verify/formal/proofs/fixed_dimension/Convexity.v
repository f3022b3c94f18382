(* A sum of good points is good, and so is a good point in another basis. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement Positive Factorisation Forms Definite Cone.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Convexity.

Variables (C : numClosedFieldType) (d : nat) (I : Type).

Theorem good_rotate (T : I -> 'M[C]_d) s xs (U N : 'M[C]_d) : adjoint U *m U = 1%:M ->
  good T s xs N -> good (fun x => U *m T x *m adjoint U) s xs (U *m N *m adjoint U).
Proof.
move=> unitary; elim: xs N => [|x xs IH] N; first exact: definite_rotate.
case=> goodN s_gt0 light; split=> //; first exact: IH.
apply: le_lt_trans light; rewrite {1}/load mulmxA mxtrace_mulC adjointM adjointK !mulmxA unitary mul1mx -mulmxA.
rewrite trace_by_columns loadE; apply: ler_sum => m _.
apply: cost_le => [||e e_gt0]; [exact: IH | exact: cost_ge0 |].
rewrite [col m (U *m _)]colE -[U *m T x *m _]mulmxA -colE outerM scalemxAl scalemxAr -mulmxBl -mulmxBr.
exact/IH/good_shrink.
Qed.

Variables (J : finType) (j0 : J) (T : J -> I -> 'M[C]_d) (s : J -> I -> C).

Let sum_gt0 (u : J -> C) : (forall j, 0 < u j) -> 0 < \sum_j u j.
Proof. by move=> u_gt0; rewrite (bigD1 j0) //= ltr_paddr // sumr_ge0 // => j _; apply: ltW. Qed.

Theorem good_sum xs N : (forall j, good (T j) (s j) xs (N j)) ->
  good (fun x => \sum_j T j x) (fun x => \sum_j s j x) xs (\sum_j N j).
Proof.
elim: xs N => [|x xs IH] N goodN' /=.
  by rewrite (bigD1 j0) //=; apply: definiteD (goodN' j0) _; apply: positive_sum => j; case: (goodN' j).
have /all_and3[goodN s_gt0 light] := goodN'; split; [exact: IH | exact: sum_gt0 |].
apply: (@le_lt_trans _ _ (\sum_j load (T j) (s j) xs (N j) (T j x))); last first.
  by rewrite -subr_gt0 -sumrB sum_gt0 // => j; rewrite subr_gt0.
rewrite loadE; under [X in _ <= X]eq_bigr do rewrite loadE.
rewrite exchange_big /=; apply: ler_sum => m _; rewrite [col m _]raddf_sum /=.
apply: cost_le => [||e e_gt0]; [exact: IH | by apply: sumr_ge0 => j _; apply/cost_ge0/goodN |].
have size_gt0 : 0 < #|J|%:R :> C by rewrite ltr0n; apply/card_gt0P; exists j0.
pose u j := cost (T j) (s j) xs (N j) (col m (T j x)) + e / #|J|%:R.
have u_gt0 j : 0 < u j by rewrite ltr_paddl ?divr_gt0 ?(cost_ge0 _ (goodN j)).
have -> : \sum_j cost (T j) (s j) xs (N j) (col m (T j x)) + e = \sum_j u j.
  by rewrite big_split /= sumr_const -[e / _ *+ _]mulr_natr divfK ?lt0r_neq0.
apply: good_above (IH _ (fun j => good_shrink (col m (T j x)) (goodN j) (divr_gt0 e_gt0 size_gt0))) _.
by rewrite sumrB opprB addrC addrA subrK; apply: outer_convex u_gt0 (sum_gt0 u_gt0).
Qed.

End Convexity.
