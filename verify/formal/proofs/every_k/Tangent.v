(* How the inverse of M grows on the range of a projector P, when P is taken from M. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement Positive Factorisation Forms Definite.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Tangent.

Variables (C : numClosedFieldType) (d : nat) (M P : 'M[C]_d).
Hypotheses (defM : definite M) (posP : positive P) (idemP : P *m P = P).

Let g := P *m invmx M *m P.
Let h := P *m invmx (M - P) *m P.

Let Pg : P *m g = g. Proof. by rewrite !mulmxA idemP. Qed.
Let gP : g *m P = g. Proof. by rewrite -mulmxA idemP. Qed.
Let hermP : adjoint P = P. Proof. exact: positive_hermitian. Qed.
Let herm_inverse : adjoint (invmx M) = invmx M. Proof. exact/positive_hermitian/positive_inverse. Qed.
Let herm_g : adjoint g = g. Proof. by rewrite !adjointM hermP herm_inverse mulmxA. Qed.

Lemma corner_le1 : positive (M - P) -> positive (P - g).
Proof.
move=> /(positive_sandwich (invmx M *m P))/(positiveD (positive_square (P - g))); congr positive.
have -> : adjoint (invmx M *m P) *m (M - P) *m (invmx M *m P) = g - g *m g.
  by rewrite adjointM hermP herm_inverse mulmxBr mulmxBl (mulmxKV defM.2) {3}/g !mulmxA gP.
by rewrite adjointB herm_g hermP mulmxBl !mulmxBr idemP Pg gP subrK.
Qed.

Hypothesis defMP : definite (M - P).

(* Here h = g / (1 - g). The remainder is (1 - c)^2 times the distance of h from its tangent at c. *)
Definition remainder c := (1 - c) ^+ 2 *: h - (g - c ^+ 2 *: P).

Lemma remainder_squares c : c \is Num.real -> let X := g - c *: P in
  remainder c = adjoint X *m X + adjoint X *m invmx (M - P) *m X.
Proof.
move=> /CrealP real_c X; have [unitM unitMP] := (defM.2, defMP.2).
have PE : P = M - (M - P) by rewrite opprB addrC subrK.
have Ph : P *m h = h by rewrite !mulmxA idemP.
have hP : h *m P = h by rewrite -mulmxA idemP.
have gh : g *m h = h - g.
  by rewrite {1}/h !mulmxA gP {1}/g {2}PE mulmxBr !mulmxBl mulmxKV // mulmxK.
have hg : h *m g = h - g.
  by rewrite {1}/g !mulmxA hP {1}/h {3}PE mulmxBr !mulmxBl mulmxKV // mulmxK.
have -> : adjoint X = X by rewrite adjointB adjointZ herm_g hermP real_c.
have -> : X *m invmx (M - P) *m X = X *m h *m X.
  have [XP PX] : X *m P = X /\ P *m X = X by rewrite mulmxBl mulmxBr -scalemxAl -scalemxAr idemP gP Pg.
  by rewrite !mulmxA XP -(mulmxA _ P) PX.
rewrite /remainder /X; move: (g) (h) Pg gP Ph hP gh hg => g' h' Pg' gP' Ph hP gh hg.
rewrite !(mulmxBl, mulmxBr, =^~ scalemxAl, =^~ scalemxAr, gh, hg, Ph, hP, Pg', gP', idemP).
by entrywise; ring.
Qed.

Lemma positive_remainder c : c \is Num.real -> positive (remainder c).
Proof.
by move/remainder_squares->; apply: positiveD; [apply: positive_square | apply/positive_sandwich/positive_inverse].
Qed.

Lemma remainder_eq0 c : c \is Num.real -> remainder c = 0 -> g = c *: P.
Proof.
move/remainder_squares->; set X := g - _ => /(congr1 mxtrace)/eqP.
have [square weighted] := (positive_square X, positive_sandwich X (positive_inverse defMP)).
rewrite mxtraceD mxtrace0 paddr_eq0 ?trace_ge0 // => /andP[/eqP/(trace_eq0 square)/square_eq0 null _].
exact: subr0_eq.
Qed.

End Tangent.
