(* Expressions: sums of words in the projectors, with polynomials in w as coefficients. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra ssrZ.
From Formal Require Import Statement Positive Polynomials.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.

Inductive setting := First | Second | Third.

(* A name for an outcome. In a square f* f, the Outer ones are shared by both factors. A sum that lies within f runs
   over Left in f*, and over Right in f. *)
Inductive slot := Outer | Left | Right.

(* The projector of a setting, at the outcome that has this name. *)
Record letter := Letter {setting_of : setting; slot_of : slot}.

Definition same_setting x y := match x, y with First, First | Second, Second | Third, Third => true | _, _ => false end.

Definition same_slot s t := match s, t with Outer, Outer | Left, Left | Right, Right => true | _, _ => false end.

Definition same_letter a b := same_setting (setting_of a) (setting_of b) && same_slot (slot_of a) (slot_of b).

Lemma same_settingP : Equality.axiom same_setting.
Proof. by do 2!case; constructor. Qed.

Lemma same_letterP : Equality.axiom same_letter.
Proof. by do 2!case=> [[] []]; constructor. Qed.

Canonical letter_eqType := EqType letter (EqMixin same_letterP).

Definition word := seq letter.

Definition expression := seq (polynomial * word).

Definition scale p (e : expression) : expression := [seq (mul p t.1, t.2) | t <- e].

Definition minus (e f : expression) : expression := e ++ scale [:: Zneg 1] f.

Definition rename (f : letter -> letter) (e : expression) : expression := [seq (t.1, map f t.2) | t <- e].

Definition on_settings (f : setting -> setting) a := Letter (f (setting_of a)) (slot_of a).

(* Any order would be sound. It only serves to bring equal words together. *)
Definition letter_precedes a b :=
  if same_setting (setting_of a) (setting_of b) then
    match slot_of a, slot_of b with Outer, _ | _, Right => true | _, _ => false end
  else match setting_of a, setting_of b with First, _ | _, Third => true | _, _ => false end.

Fixpoint precedes (u v : word) :=
  match u, v with
  | a :: u', b :: v' => if same_letter a b then precedes u' v' else letter_precedes a b
  | _, _ => nilp u
  end.

Definition push (t : polynomial * word) (e : expression) : expression :=
  if e is (p, u) :: rest then if t.2 == u then (add t.1 p, u) :: rest else t :: e else [:: t].

(* Add up the terms that have the same word. *)
Definition gather (e : expression) : expression := foldr push [::] (sort (fun s t => precedes s.2 t.2) e).

Definition vanishes (e : expression) := all (fun t => is_zero t.1) (gather e).

Definition multiply (e f : expression) := gather [seq (mul s.1 t.1, s.2 ++ t.2) | s <- e, t <- f].

Definition reverse (e : expression) : expression := [seq (t.1, rev t.2) | t <- e].

Local Open Scope ring_scope.

Section Meaning.

Variables (C : numClosedFieldType) (d : nat) (w : C).
Implicit Types (L : letter -> 'M[C]_d) (M : word -> 'M[C]_d) (u v : word) (e f : expression).

(* The linear extension of any function of words. *)
Definition extend M e := \sum_(t <- e) value w t.1 *: M t.2.

Lemma extend_cat M e f : extend M (e ++ f) = extend M e + extend M f.
Proof. exact: big_cat. Qed.

Lemma extend_term M p u : extend M [:: (p, u)] = value w p *: M u.
Proof. exact: big_seq1. Qed.

Lemma extend_scale M p e : extend M (scale p e) = value w p *: extend M e.
Proof. by rewrite /extend big_map scaler_sumr; apply: eq_bigr => t _; rewrite value_mul scalerA. Qed.

Lemma extend_minus M e f : extend M (minus e f) = extend M e - extend M f.
Proof. by rewrite extend_cat extend_scale /= mulr0 addr0 scaleN1r. Qed.

Lemma extend_gather M e : extend M (gather e) = extend M e.
Proof.
rewrite /gather /extend -[RHS](perm_big _ (permEl (perm_sort (fun s t => precedes s.2 t.2) e))) /=.
elim: (sort _ e) => // t rest IH; rewrite big_cons -IH /=; case: (foldr _ _ _) => [|[p u] f] /=.
  by rewrite big_cons.
by case: eqP => [-> | _]; rewrite !big_cons //= value_add scalerDl addrA.
Qed.

Lemma extend_vanishes M e : vanishes e -> extend M e = 0.
Proof.
move/allP=> zero; rewrite -extend_gather /extend big1_seq // => t /zero/value_zero->.
exact: scale0r.
Qed.

Definition product L u := foldr (fun a => mulmx (L a)) 1%:M u.

Lemma product_cat L u v : product L (u ++ v) = product L u *m product L v.
Proof. by elim: u => [|a u /= ->]; rewrite ?mul1mx ?mulmxA. Qed.

Lemma product_map L (f : letter -> letter) u : product L (map f u) = product (L \o f) u.
Proof. exact: foldr_map. Qed.

Lemma product_rev L u : (forall a, hermitian (L a)) -> product L (rev u) = adjoint (product L u).
Proof.
move=> hermL; elim: u => [|a u IH]; first by rewrite adjoint1.
by rewrite rev_cons -cats1 product_cat IH /= mulmx1 adjointM hermL.
Qed.

Lemma eq_in_product L L' u : {in u, L =1 L'} -> product L u = product L' u.
Proof. by elim: u => //= a u IH same; rewrite same ?mem_head // IH // => b b_in; rewrite same // mem_behead. Qed.

Lemma eq_product L L' u : L =1 L' -> product L u = product L' u.
Proof. by move=> same; apply: eq_in_product => a _. Qed.

(* The matrix that e stands for, when L gives that of each letter. *)
Definition eval L := extend (product L).

Lemma eval_pointwise L L' e : L =1 L' -> eval L e = eval L' e.
Proof. by move=> same; apply: eq_bigr => t _; rewrite (eq_product _ same). Qed.

Lemma eval_rename L (f : letter -> letter) e : eval L (rename f e) = eval (L \o f) e.
Proof. by rewrite /eval /extend big_map; apply: eq_bigr => t _; rewrite product_map. Qed.

Lemma eval_multiply L e f : eval L (multiply e f) = eval L e *m eval L f.
Proof.
rewrite /eval extend_gather /extend big_allpairs_dep mulmx_suml; apply: eq_bigr => s _.
rewrite mulmx_sumr; apply: eq_bigr => t _ /=.
by rewrite value_mul product_cat -scalemxAl -scalemxAr scalerA.
Qed.

Lemma eval_reverse L e : w \is Num.real -> (forall a, hermitian (L a)) -> eval L (reverse e) = adjoint (eval L e).
Proof.
move=> real_w hermL; rewrite /eval /extend big_map adjoint_sum; apply: eq_bigr => t _.
by rewrite adjointZ (CrealP (value_real _ real_w)) product_rev.
Qed.

End Meaning.
