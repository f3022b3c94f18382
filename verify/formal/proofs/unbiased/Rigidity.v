(* Projective measurements with no selected sum over a zero of mu are an algebraic k-UM. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement General Unbiased Positive Forms Definite.
From Formal Require Import Mu Strings Tangent Gap MeanResolvent Orderings Numerator.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Rigidity.

Variables (C : numClosedFieldType) (k n d : nat) (P : 'I_k.+1 -> 'I_n.+1 -> 'M[C]_d.+1) (t : C).
Hypotheses (measP : forall x, measurement (P x)) (idemP : forall x a, P x a *m P x a = P x a).
Hypotheses (zero : value n t k.+1 = 0) (aboveP : above t%:M P).
Implicit Types B D : {set 'I_k.+1}.

Let exceeded B x : x \notin B -> exceeds P t B. Proof. exact: exceeds_proper. Qed.
Let exceeded_others x : exceeds P t [set~ x]. Proof. by apply: (@exceeded _ x); rewrite !inE eqxx. Qed.

Lemma zero_gt0 : 0 < t.
Proof. exact: exceeded_gt0 measP idemP _ (exceeded_others ord0). Qed.

Lemma previous_gt0 : 0 < value n t k.
Proof. by have [] := mean_resolvent measP idemP (exceeded_others ord0); rewrite cardsC1 card_ord. Qed.

Lemma last_slope : slope n t k = value n t k.
Proof. by apply/esym/subr0_eq; rewrite -valueS. Qed.

(* The bound on the mean resolvent is met, and the corner is a scalar. *)
Definition tight x B :=
  gamma P t B = ratio n t #|B| /\ forall j, corner P t B x j = ratio n t #|B| *: P x (j x).

(* The corner is at most 1, and its mean is at least 1. *)
Lemma tight_others x : tight x [set~ x].
Proof.
have outside : x \notin [set~ x] by rewrite !inE eqxx.
have [_] := mean_resolvent measP idemP (exceeded_others x).
rewrite /tight cardsC1 card_ord /ratio last_slope mulfV ?lt0r_neq0 ?previous_gt0 // => gamma_ge1.
have under1 (j : {ffun _}) : positive (P x (j x) - corner P t [set~ x] x j).
  apply: corner_le1 => //; [exact: exceeded_others | exact: (measP x).1 |].
  by rewrite -setTD -gap_without //; apply: above_gap.
have total : \tr (mean (fun j => P x (j x) - corner P t [set~ x] x j)) = (1 - gamma P t [set~ x]) * (d.+1%:R / n.+1%:R).
  by rewrite meanB raddfB /= trace_effect // trace_corner_outside // mulrBl mul1r.
have equal : gamma P t [set~ x] = 1.
  by apply/le_anti; have := mean_ge0 under1; rewrite total pmulr_lge0 ?divr_gt0 ?ltr0n // subr_ge0 => ->.
split=> // j; rewrite scale1r; apply/esym/subr0_eq/(mean_eq0 under1).
by rewrite total equal subrr mul0r.
Qed.

Lemma all_tight x B : x \notin B -> tight x B.
Proof.
rewrite -[B]setCK inE negbK; elim/proper_ind: (~: B) x => {}B IH x xB.
have [alone | [y yB]] := set_0Vmem (B :\ x); first by rewrite -(setD1K xB) alone setU0; apply: tight_others.
have -> : ~: B = ~: (B :\ x) :\ x by apply/setP=> z; rewrite !inE; case: eqP => // ->; rewrite xB.
apply: equality_descends => //; [by apply: (@exceeded _ y); rewrite inE yB | by rewrite !inE eqxx |].
by case: (IH _ (properD1 xB) y yB).
Qed.

Lemma all_flat x B : x \notin B -> flat_to P t x B.
Proof.
elim/proper_ind: B x => B IH x outside j; have exB := exceeded outside.
have flatB : flat_inside P t B.
  by move=> D y inside yD; apply/IH/not_in_without/(proper_sub_trans (properD1 yD)).
have /(canRL (mulmxK (exB j).2))-> := numerator_gap measP zero_gt0 j flatB.
rewrite mul_scalar_mx -scalemxAr -scalemxAl [_ *m _](all_tight outside).2 scalerA mulrC divfK //.
by rewrite lt0r_neq0 //; case: (mean_resolvent measP idemP exB).
Qed.

Theorem rigidity : algebraic_um P.
Proof.
apply/algebraic_umE => // x; have : x \notin [set~ x] by rewrite !inE eqxx.
elim/proper_ind: [set~ x] => B IH outside; apply/(flat_unbiased measP zero_gt0); last exact: all_flat.
by move=> D smaller; apply/IH/(contra (subsetP (proper_sub smaller) x)).
Qed.

End Rigidity.
