(* A positive matrix is hermitian and has the form K* K. So the trace of a product of two is not negative. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement Positive.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Factorisation.

Variables (C : numClosedFieldType) (d : nat).
Implicit Types (A B : 'M[C]_d) (u v : 'cV[C]_d).

Definition form A u v := (adjoint u *m A *m v) 0 0.

Definition axis i : 'cV[C]_d := delta_mx i 0.

Lemma form_axis A i v : form A (axis i) v = (A *m v) i 0.
Proof. by rewrite /form /adjoint map_delta_mx trmx_delta -mulmxA -rowE mxE. Qed.

Lemma form_axes A i j : form A (axis i) (axis j) = A i j.
Proof. by rewrite form_axis -colE mxE. Qed.

Lemma form_on_line A u v t :
  form A (u + t *: v) (u + t *: v) = form A u u + t * form A u v + t^* * form A v u + t * t^* * form A v v.
Proof.
rewrite /form adjointD adjointZ !(mulmxDl, mulmxDr) -!(scalemxAl, scalemxAr).
by move: (_ *m u) (_ *m u) (_ *m v) (_ *m v) => a b c e; rewrite !mxE /=; ring.
Qed.

(* Polarisation: the form is real at u + v and at u + i v. *)
Lemma form_conjugate A u v : positive A -> (form A v u)^* = form A u v.
Proof.
move=> posA; have real x : (form A x x)^* = form A x x by apply/geC0_conj/posA.
have on_line t : t^* * (form A u v)^* + t * (form A v u)^* = t * form A u v + t^* * form A v u.
  apply: (addrI (form A u u + t * t^* * form A v v)); have := real (u + t *: v).
  rewrite form_on_line !rmorphD !rmorphM /= !real conjCK => E.
  by apply: etrans (etrans _ E) _; ring.
move: (form A u v) (form A v u) on_line => a b on_line.
apply: (@mulfI _ (2 * 'i)); first by rewrite mulf_neq0 ?neq0Ci ?pnatr_eq0.
transitivity ('i * (1^* * a^* + 1 * b^*) + ('i^* * a^* + 'i * b^*)); first by rewrite conjC1 conjCi; ring.
by rewrite !on_line conjC1 conjCi; ring.
Qed.

Lemma positive_hermitian A : positive A -> hermitian A.
Proof. by move=> posA; apply/matrixP=> i j; rewrite !mxE -!form_axes form_conjugate. Qed.

Lemma null_vector A v : positive A -> form A v v = 0 -> A *m v = 0.
Proof.
move=> posA null; apply/colP=> i; rewrite -form_axis mxE; set u := axis i.
apply/eqP/negPn/negP=> nonzero; have real : (form A u u)^* = form A u u by apply/geC0_conj/posA.
have := posA (u + (- (form A u u + 1) / form A u v) *: v).
rewrite -/(form _ _ _) form_on_line null -[form A v u]form_conjugate // -rmorphM divfK //.
rewrite rmorphN rmorphD /= real conjC1 mulr0 addr0 -addrA addrCA opprD addNKr -opprD -opprD oppr_ge0.
by rewrite lt_geF // -addrA (ltr_paddl (posA u)) // addr_gt0 ?ltr01.
Qed.

(* One step of Cholesky's method. If the form vanishes at v, then 1/0 = 0 and nothing is taken away. *)
Lemma deflate A v : positive A -> exists k : 'rV_d, let B := A - adjoint k *m k in
  [/\ positive B, B *m v = 0 & forall u, A *m u = 0 -> B *m u = 0].
Proof.
move=> posA; pose t := (form A v v)^-1; have t_ge0 : 0 <= t by rewrite invr_ge0; apply: posA.
have hermA := positive_hermitian posA.
exists (sqrtC t *: (adjoint v *m A)); pose R := 1%:M - t *: (v *m adjoint v *m A).
have -> : A - adjoint (sqrtC t *: (adjoint v *m A)) *m (sqrtC t *: (adjoint v *m A)) = A *m R.
  rewrite adjointZ geC0_conj ?sqrtC_ge0 // adjointM adjointK hermA -scalemxAl -scalemxAr scalerA -expr2 sqrtCK.
  by rewrite mulmxBr mulmx1 -scalemxAr !mulmxA.
have kills_v : A *m R *m v = 0.
  have [null | nonzero] := eqVneq (form A v v) 0; first by rewrite /R /t null invr0 scale0r subr0 mulmx1 null_vector.
  rewrite -mulmxA mulmxBl mul1mx -scalemxAl -2!(mulmxA v) [_ *m A *m v]mx11_scalar mul_mx_scalar scalerA.
  by rewrite mulVf // scale1r subrr mulmx0.
split=> // [|u null]; last by rewrite -mulmxA mulmxBl mul1mx -scalemxAl -mulmxA null mulmx0 scaler0 subr0.
have hermAR : adjoint R *m A = A *m R.
  rewrite adjointB adjoint1 adjointZ geC0_conj // !adjointM adjointK hermA mulmxBl mulmxBr mul1mx mulmx1.
  by rewrite -scalemxAl -scalemxAr !mulmxA.
have := positive_sandwich R posA.
by rewrite hermAR {2}/R mulmxBr mulmx1 -scalemxAr !mulmxA kills_v !mul0mx scaler0 subr0.
Qed.

Lemma deflate_all A (vs : seq 'cV_d) : positive A -> exists K : 'M_(size vs, d), let B := A - adjoint K *m K in
  positive B /\ forall v, v \in vs -> B *m v = 0.
Proof.
move=> posA; elim: vs => [|v vs [K [posB kills]]]; first by exists 0; rewrite mulmx0 subr0.
have [k [posB' kills_v keeps]] := deflate v posB; exists (col_mx k K).
rewrite (adjoint_col k K) (mul_row_col (adjoint k)) opprD addrA addrAC; split=> // u.
by case/predU1P=> [-> // | /kills/keeps].
Qed.

Theorem factorisation A : positive A -> exists K : 'M_d, A == adjoint K *m K.
Proof.
case/(deflate_all (codom axis)); rewrite size_codom card_ord => K [_ kills]; exists K.
rewrite -subr_eq0; apply/eqP/matrixP=> i j.
by rewrite -form_axes form_axis kills ?codom_f // !mxE.
Qed.

Lemma trace_product_ge0 A B : positive A -> positive B -> 0 <= \tr (A *m B).
Proof.
case/factorisation=> K /eqP-> posB; rewrite -mulmxA mxtrace_mulC sumr_ge0 // => i _.
by rewrite -form_axes -{1}[K]adjointK; apply: positive_sandwich.
Qed.

End Factorisation.
