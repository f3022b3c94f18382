(* A witness gives a good point. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement General Positive Factorisation Forms Definite Cone.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Witness.

Variables (C : numClosedFieldType) (n d : nat).

(* As the effects sum to 1, the difference is a variance. *)
Lemma mean_square (A rho : 'I_n -> 'M[C]_d) : measurement A ->
  let T := \sum_a rho a *m A a in positive (\sum_a rho a *m A a *m adjoint (rho a) - T *m adjoint T).
Proof.
move=> [posA sumA] T; have : positive (\sum_a (rho a - T) *m A a *m adjoint (rho a - T)).
  by apply: positive_sum => a; apply: positive_cosandwich.
under eq_bigr do rewrite adjointB mulmxBr.
rewrite sumrB -mulmx_suml; under eq_bigr do rewrite 2!mulmxBl; under [X in _ - X *m _]eq_bigr do rewrite mulmxBl.
rewrite !sumrB -mulmx_sumr sumA mulmx1 subrr mul0mx subr0; congr (positive (_ - _)).
rewrite [adjoint T]adjoint_sum mulmx_sumr; apply: eq_bigr => a _.
by rewrite adjointM (positive_hermitian (posA a)) mulmxA.
Qed.

(* If rho can be taken from N, then rho R rho <= rho for the resolvent R. *)
Lemma load_le I (T : I -> 'M[C]_d) s xs N (A rho : 'I_n -> 'M[C]_d) :
    measurement A -> (forall a, positive (rho a)) -> good T s xs N -> (forall a, good T s xs (N - rho a)) ->
  load T s xs N (\sum_a rho a *m A a) <= \tr (\sum_a rho a *m A a).
Proof.
move=> measA pos_rho goodN stays; pose R := resolvent T s xs N.
have posR : positive R by move=> y; apply: cost_ge0.
have dominated a : positive (rho a - adjoint (rho a) *m R *m rho a).
  move=> v; rewrite -/(form _ v v) formB form_sandwich subr_ge0; apply: cost_le => // [|e e_gt0]; first exact: pos_rho.
  apply: good_above (stays a) _; rewrite opprB addrC addrA subrK.
  by apply: cauchy_schwarz; rewrite ?ler_addl ?ltW // ltr_paddl ?pos_rho.
have := trace_product_ge0 posR (mean_square rho measA).
rewrite mulmxBr raddfB subr_ge0 /= mulmxA mxtrace_mulC mulmxA => /le_trans; apply.
rewrite mulmx_sumr !raddf_sum /=; apply: ler_sum => a _.
rewrite mulmxA mxtrace_mulC !mulmxA -subr_ge0 -raddfB -mulmxBl.
exact: trace_product_ge0 (dominated a) (measA.1 a).
Qed.

Variables (k : nat) (A rho : 'I_k -> 'I_n -> 'M[C]_d) (a0 : 'I_n) (e : C).
Hypotheses (measA : forall x, measurement (A x)) (pos_rho : forall x a, positive (rho x a)) (e_gt0 : 0 < e).

Definition pairing x := \sum_a rho x a *m A x a.

Theorem witness_is_good xs N : uniq xs -> (forall j, definite (N - \sum_(x <- xs) rho x (j x))) ->
  good pairing (fun x => \tr (pairing x) + e) xs N.
Proof.
elim: xs N => [|x xs IH] N; first by move=> _ /(_ (fun=> a0)); rewrite big_nil subr0.
case/andP=> fresh /IH{}IH aboveN.
have stays a : good pairing (fun x => \tr (pairing x) + e) xs (N - rho x a).
  apply: IH => j; have := aboveN [eta j with x |-> a]; rewrite big_cons /= eqxx opprD addrA.
  by congr (definite (_ - _)); apply: eq_big_seq => y /(memPn fresh)/negPf->.
have goodN := good_above (N' := N) (stays a0); rewrite opprB addrC subrK in goodN; have {}goodN := goodN (pos_rho _ _).
split=> //; last by apply: ltr_spaddr e_gt0 _; apply: load_le.
by rewrite ltr_paddl // raddf_sum sumr_ge0 // => a _; apply: trace_product_ge0 (pos_rho x a) ((measA x).1 a).
Qed.

End Witness.
