(* The form v* A v, traces, and matrices of rank one. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement Positive Factorisation.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Turns a linear identity between matrices into one between numbers. Products count as unknowns. *)
Ltac entrywise :=
  repeat match goal with |- context [?A *m ?B] => move: (A *m B) => ? end;
  apply/matrixP=> ? ?; rewrite !mxE /=.

Section Forms.

Variables (C : numClosedFieldType) (d : nat).
Implicit Types (A B K P : 'M[C]_d) (v w y : 'cV[C]_d).

Lemma adjoint_scalar t : t \is Num.real -> adjoint (t%:M : 'M[C]_d) = t%:M.
Proof. by move=> /CrealP real_t; rewrite -scalemx1 adjointZ adjoint1 real_t. Qed.

Lemma positive_scalar t : 0 <= t -> positive (t%:M : 'M[C]_d).
Proof. by move=> t_ge0; rewrite -scalemx1; apply/positiveZ/positive1. Qed.

Lemma positive_cosandwich c (K : 'M[C]_(d, c)) (A : 'M_c) : positive A -> positive (K *m A *m adjoint K).
Proof. by rewrite -{1}[K]adjointK; apply: positive_sandwich. Qed.

Lemma formD A B v w : form (A + B) v w = form A v w + form B v w.
Proof. by rewrite /form mulmxDr mulmxDl mxE. Qed.

Lemma formZ t A v w : form (t *: A) v w = t * form A v w.
Proof. by rewrite /form -scalemxAr -scalemxAl mxE. Qed.

Lemma formB A B v w : form (A - B) v w = form A v w - form B v w.
Proof. by rewrite formD -scaleN1r formZ mulN1r. Qed.

Lemma form_sum (I : finType) (A : I -> 'M[C]_d) v w : form (\sum_i A i) v w = \sum_i form (A i) v w.
Proof. by rewrite /form mulmx_sumr mulmx_suml summxE. Qed.

Lemma form_sandwich K A v : form (adjoint K *m A *m K) v v = form A (K *m v) (K *m v).
Proof. by rewrite /form adjointM !mulmxA. Qed.

Lemma trace_by_columns K A : \tr (adjoint K *m A *m K) = \sum_m form A (col m K) (col m K).
Proof. by apply: eq_bigr => m _; rewrite -form_axes form_sandwich colE. Qed.

Lemma trace_ge0 A : positive A -> 0 <= \tr A.
Proof. by move=> posA; rewrite -[A]mulmx1; apply/trace_product_ge0/positive1. Qed.

Lemma trace_eq0 A : positive A -> \tr A = 0 -> A = 0.
Proof.
move=> posA /psumr_eq0P diagonal; apply/matrixP=> i j.
rewrite -form_axes form_axis null_vector ?mxE // form_axes diagonal // => m _.
by rewrite -form_axes; apply: posA.
Qed.

Lemma square_eq0 c (K : 'M[C]_(d, c)) : adjoint K *m K = 0 -> K = 0.
Proof.
move=> null; apply/matrixP=> i j.
have /colP/(_ i) : 1%:M *m col j K = 0; last by rewrite mul1mx !mxE.
apply: null_vector; first exact: positive1.
by rewrite /form colE adjointM mulmx1 mulmxA -(mulmxA _ _ K) null mulmx0 mul0mx mxE.
Qed.

Lemma positive_projector P : hermitian P -> P *m P = P -> positive P.
Proof. by move=> hermP <-; rewrite -{1}hermP; apply: positive_square. Qed.

Definition outer y := y *m adjoint y.

Lemma positive_outer t y : 0 <= t -> positive (t *: outer y).
Proof. by move=> t_ge0; apply: positiveZ => //; rewrite /outer -{1}[y]adjointK; apply: positive_square. Qed.

Lemma outerM K y : outer (K *m y) = K *m outer y *m adjoint K.
Proof. by rewrite /outer adjointM !mulmxA. Qed.

Lemma cauchy_schwarz A v u : positive A -> 0 < u -> form A v v <= u -> positive (A - u^-1 *: outer (A *m v)).
Proof.
move=> posA u_gt0 small w; rewrite -/(form _ w w) formB formZ.
have -> : form (outer (A *m v)) w w = form A w v * form A v w.
  rewrite /form /outer adjointM (positive_hermitian posA) !mulmxA -2!(mulmxA (_ *m v)).
  by rewrite mxE big_ord1.
pose t := - (form A v w / u).
have conj_t : t^* = - (form A w v / u) by rewrite rmorphN fmorph_div /= form_conjugate // geC0_conj ?ltW.
have -> : form A w w - u^-1 * (form A w v * form A v w) =
    form A (w + t *: v) (w + t *: v) + t * t^* * (u - form A v v).
  by rewrite form_on_line conj_t /t; field; apply: lt0r_neq0.
by apply: addr_ge0; [apply: posA | rewrite mulr_ge0 ?mul_conjC_ge0 ?subr_ge0].
Qed.

(* The matrix y y* / u is jointly convex in y and u: the difference is a variance. *)
Lemma outer_convex (I : finType) (y : I -> 'cV[C]_d) (u : I -> C) : (forall i, 0 < u i) -> 0 < \sum_i u i ->
  positive (\sum_i (u i)^-1 *: outer (y i) - (\sum_i u i)^-1 *: outer (\sum_i y i)).
Proof.
move=> u_gt0; set U := \sum_i u i; set Y := \sum_i y i => U_gt0.
have expand i : (u i)^-1 *: outer (y i - (u i / U) *: Y) =
    (u i)^-1 *: outer (y i) - U^-1 *: (y i *m adjoint Y + Y *m adjoint (y i)) + (u i / U ^+ 2) *: outer Y.
  rewrite /outer adjointB adjointZ geC0_conj ?divr_ge0 ?ltW // mulmxBl !mulmxBr -!scalemxAl -!scalemxAr.
  by entrywise; field; rewrite !lt0r_neq0.
have : positive (\sum_i (u i)^-1 *: outer (y i - (u i / U) *: Y)).
  by apply: positive_sum => i; apply: positive_outer; rewrite invr_ge0 ltW.
rewrite (eq_bigr _ (fun i _ => expand i)) big_split sumrB /= -scaler_sumr big_split /=.
rewrite -mulmx_suml -mulmx_sumr -adjoint_sum -scaler_suml -mulr_suml -/U -/Y -addrA -/(outer Y).
by congr (positive (_ + _)); rewrite /outer; entrywise; field; apply: lt0r_neq0.
Qed.

End Forms.
