(* The paper's 3-UM with four outcomes on C^8, checked by computing with Gaussian integers. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra ssrZ ring.
From Formal Require Import Statement Positive Polynomials.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.

Section Tables.

Local Open Scope Z_scope.

(* The real and the imaginary part. *)
Definition gaussian := (Z * Z)%type.

Definition plus (s t : gaussian) := let: (a, b) := s in let: (c, d) := t in (a + c, b + d).

Definition product (s t : gaussian) := let: (a, b) := s in let: (c, d) := t in (a * c + - (b * d), a * d + b * c).

Fixpoint total k (f : nat -> gaussian) := if k is k'.+1 then plus (total k' f) (f k') else (0, 0).

(* A matrix, as a function of its row and column. *)
Definition table := nat -> nat -> gaussian.

Definition dagger (S : table) : table := fun i j => let: (a, b) := S j i in (a, - b).

Definition compose k (S T : table) : table := fun i j => total k (fun l => product (S i l) (T l j)).

Definition is_scalar k a (S : table) :=
  all (fun i => all (fun j => S i j == (if i == j then a else 0, 0)) (iota 0 k)) (iota 0 k).

Definition hadamard a b : Z :=
  nth 0 (nth [::] [:: [:: 1; 1; 1; 1]; [:: 1; -1; 1; -1]; [:: 1; 1; -1; -1]; [:: 1; -1; -1; 1]] a) b.

(* 1, i sigma_x, -i sigma_y and i sigma_z. *)
Definition quaternion a : table := fun i j =>
  nth (0, 0) (nth [::] (nth [::] [::
    [:: [:: (1, 0); (0, 0)]; [:: (0, 0); (1, 0)]];
    [:: [:: (0, 0); (0, 1)]; [:: (0, 1); (0, 0)]];
    [:: [:: (0, 0); (-1, 0)]; [:: (1, 0); (0, 0)]];
    [:: [:: (0, 1); (0, 0)]; [:: (0, 0); (0, -1)]]] a) i) j.

(* An 8 x 2 matrix V, twice an isometry. Outcome b of setting x is V V* / 4. *)
Definition frame x b : table := fun i j =>
  match x with
  | O => product (if i./2 == b then 2 else 0, 0) (quaternion O (odd i) j)
  | S O => product (hadamard i./2 b, 0) (quaternion O (odd i) j)
  | _ => product (hadamard i./2 b, 0) (quaternion i./2 (odd i) j)
  end.

Definition overlap x a y b := compose 8 (dagger (frame x a)) (frame y b).

Definition cycle x a y b z c := compose 2 (compose 2 (overlap x a y b) (overlap y b z c)) (overlap z c x a).

Definition is_complete x :=
  is_scalar 8 4 (fun i j => total 4 (fun a => compose 2 (frame x a) (dagger (frame x a)) i j)).

Definition is_unbiased x y z a b c := is_scalar 2 8 (fun i j => plus (cycle x a y b z c i j) (cycle x a z c y b i j)).

End Tables.

Local Notation "'for' i < k , P" := (all (fun i => P) (iota 0 k)) (at level 200, i name, k at level 0).

Lemma frames_are_complete : for x < 3, is_complete x.
Proof. by vm_compute. Qed.

Lemma frames_are_unbiased :
  for x < 3, for y < 3, for z < 3,
    if uniq [:: x; y; z] then for a < 4, for b < 4, for c < 4, is_unbiased x y z a b c else true.
Proof. by vm_compute. Qed.

Lemma at_index k (i : 'I_k) P : all P (iota 0 k) -> P i.
Proof. by move/allP; apply; rewrite mem_iota /=. Qed.

Local Open Scope ring_scope.

Section FourOutcomes.

Variable C : numClosedFieldType.

Definition complex (s : gaussian) : C := number C s.1 + 'i * number C s.2.

Lemma complex_plus s t : complex (plus s t) = complex s + complex t.
Proof. by case: s t => [a b] [c d]; rewrite /complex /= !numberD mulrDr addrACA. Qed.

Lemma complex_product s t : complex (product s t) = complex s * complex t.
Proof. by case: s t => [a b] [c d]; rewrite /complex /= mulC_rect !numberD numberN !numberM (mulrC (number C c)). Qed.

Lemma complex_total k f : complex (total k f) = \sum_(l < k) complex (f l).
Proof.
elim: k => [|k IH]; last by rewrite big_ord_recr /= complex_plus IH.
by rewrite big_ord0 /complex mulr0 addr0.
Qed.

Definition matrix_of r c (S : table) : 'M[C]_(r, c) := \matrix_(i, j) complex (S i j).

Lemma matrix_of_dagger r c S : matrix_of r c (dagger S) = adjoint (matrix_of c r S).
Proof.
apply/matrixP=> i j; rewrite !mxE /dagger; case: (S j i) => a b.
by rewrite /complex conjC_rect ?number_real //= numberN mulrN.
Qed.

Lemma matrix_of_compose r k c S T : matrix_of r c (compose k S T) = matrix_of r k S *m matrix_of k c T.
Proof. by apply/matrixP=> i j; rewrite !mxE complex_total; apply: eq_bigr => l _; rewrite !mxE complex_product. Qed.

Lemma matrix_of_scalar k a S : is_scalar k a S -> matrix_of k k S = (number C a)%:M.
Proof.
move=> entries; apply/matrixP=> i j; rewrite !mxE (eqP (at_index j (at_index i entries))).
by rewrite /complex mulr0 addr0 val_eqE; case: eqP.
Qed.

Let V (x : 'I_3) (a : 'I_4) := matrix_of 8 2 (frame x a).

Definition example x a := 4^-1 *: (V x a *m adjoint (V x a)).

Lemma example_measurement x : measurement (example x).
Proof.
split=> [a|].
  by apply: positiveZ; [rewrite invr_ge0 ler0n | rewrite -{1}[V x a]adjointK; apply: positive_square].
rewrite -scaler_sumr; have -> : \sum_a V x a *m adjoint (V x a) = (number C (Zpos 4))%:M.
  rewrite -(matrix_of_scalar (at_index x frames_are_complete)); apply/matrixP=> i j.
  rewrite summxE mxE complex_total; apply: eq_bigr => a _.
  by rewrite -matrix_of_dagger -matrix_of_compose mxE.
by rewrite scale_scalar_mx mulVf ?pnatr_eq0.
Qed.

Lemma example_cycle (x y z : 'I_3) (a b c : 'I_4) : example x a *m (example y b *m example z c) *m example x a =
  4^-1 ^+ 4 *: (V x a *m matrix_of 2 2 (cycle x a y b z c) *m adjoint (V x a)).
Proof.
rewrite /cycle /overlap !matrix_of_compose !matrix_of_dagger -!/(V _ _) /example.
move: (V x a) (V y b) (V z c) (4^-1) => P Q R t.
by rewrite -!(scalemxAl, scalemxAr) !scalerA !mulmxA; congr (_ *: _); ring.
Qed.

Theorem example_is_three_um : three_um example.
Proof.
split=> [|x y z a b c distinct]; first exact: example_measurement.
rewrite mulmxDr mulmxDl !example_cycle -scalerDr -mulmxDl -mulmxDr.
have := at_index z (at_index y (at_index x frames_are_unbiased)).
rewrite (map_inj_uniq val_inj [:: x; y; z]) distinct.
move/(at_index a)/(at_index b)/(at_index c)/matrix_of_scalar.
move: (cycle x a y b z c) (cycle x a z c y b) => S T.
have -> : matrix_of 2 2 (fun i j => plus (S i j) (T i j)) = matrix_of 2 2 S + matrix_of 2 2 T.
  by apply/matrixP=> i j; rewrite !mxE complex_plus.
by move->; rewrite mul_mx_scalar -scalemxAl !scalerA; congr (_ *: _); rewrite /number; field.
Qed.

End FourOutcomes.
