(* For projective measurements, the normaliser keeps the sum of an expression over its outcomes. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement Positive Dilation Lambda Polynomials Words Normaliser.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Strings.

Variable n : nat.

Definition string := {ffun 'I_3 -> 'I_n}.

Definition put (j : string) x c : string := [ffun y => if y == x then c else j y].

(* Drawing one outcome anew counts each string n times. *)
Lemma redraw (V : zmodType) (allowed : pred string) x (F : string -> V) :
    (forall j c, allowed (put j x c) = allowed j) ->
  \sum_c \sum_(j | allowed j) F (put j x c) = (\sum_(j | allowed j) F j) *+ n.
Proof.
move=> stable; rewrite -[X in _ *+ X](card_ord n) -sumr_const !pair_big /=.
pose trade (p : 'I_n * string) := (p.2 x, put p.2 x p.1); have tradeK : involutive trade.
  by case=> c j; congr (_, _); [rewrite ffunE eqxx | apply/ffunP=> y; rewrite !ffunE; case: eqP => // ->].
by rewrite [RHS](reindex_inj (inv_inj tradeK)); apply: eq_bigl => p; rewrite /= stable.
Qed.

End Strings.

Section Soundness.

Variables (C : numClosedFieldType) (n d : nat) (w : C) (P : 'I_3 -> 'I_n -> 'M[C]_d).
Hypotheses (n_gt0 : (0 < n)%N) (w_n : inverse_n w = n%:R^-1) (projectiveP : forall x, projective (P x)).

(* Which measurement each setting stands for. *)
Variable index : setting -> 'I_3.
Hypothesis index_injective : injective index.

(* The Outer outcomes run over the allowed strings, which put no condition on an averaged letter. *)
Variables (allowed : pred (string n)) (averaged : pred letter).
Hypothesis unconstrained : forall x j c, averaged (Letter x Outer) -> allowed (put j (index x) c) = allowed j.

Implicit Types (v : letter -> 'I_n) (F : (letter -> 'I_n) -> 'M[C]_d) (u : word).

Definition outcomes (j k l : string n) a :=
  match slot_of a with Outer => j | Left => k | Right => l end (index (setting_of a)).

Definition total F := \sum_(j | allowed j) \sum_k \sum_l F (outcomes j k l).

Lemma eq_total F F' : F =1 F' -> total F = total F'.
Proof. by move=> same; do 3!apply: eq_bigr => ? _. Qed.

Lemma total_sum I (s : seq I) (F : I -> _) : \sum_(i <- s) total (F i) = total (fun v => \sum_(i <- s) F i v).
Proof. by do 3!(rewrite exchange_big; apply: eq_bigr => ? _). Qed.

Definition set v a c b := if b == a then c else v b.

Lemma outcomes_put x c j k l :
  [/\ outcomes (put j (index x) c) k l =1 set (outcomes j k l) (Letter x Outer) c,
      outcomes j (put k (index x) c) l =1 set (outcomes j k l) (Letter x Left) c
    & outcomes j k (put l (index x) c) =1 set (outcomes j k l) (Letter x Right) c].
Proof.
have moved (s : string n) y : put s (index x) c (index y) = if same_setting y x then c else s (index y).
  by rewrite ffunE; case: same_settingP => [-> | differ]; [rewrite eqxx | case: eqP => // /index_injective].
by split=> -[y []]; rewrite /outcomes /set /= ?moved; case: x y {moved} => [] [].
Qed.

Lemma total_redraw F a : (forall v v', v =1 v' -> F v = F v') -> averaged a ->
  total F = n%:R^-1 *: total (fun v => \sum_c F (set v a c)).
Proof.
move=> pointwise averaged_a; rewrite -total_sum; apply: (canRL (scalerK _)); first by rewrite pnatr_eq0 -lt0n.
rewrite scaler_nat /total; case: a averaged_a => x [] averaged_a.
- rewrite -(@redraw _ _ _ (index x)) => [|j c]; last exact: unconstrained.
  apply: eq_bigr => c _; apply: eq_bigr => j _; apply: eq_bigr => k _; apply: eq_bigr => l _.
  by apply: pointwise; case: (outcomes_put x c j k l).
- rewrite [RHS]exchange_big -sumrMnl; apply: eq_bigr => j _; rewrite -(@redraw _ _ _ (index x)) //.
  apply: eq_bigr => c _; apply: eq_bigr => k _; apply: eq_bigr => l _.
  by apply: pointwise; case: (outcomes_put x c j k l).
rewrite [RHS]exchange_big -sumrMnl; apply: eq_bigr => j _.
rewrite [RHS]exchange_big -sumrMnl; apply: eq_bigr => k _; rewrite -(@redraw _ _ _ (index x)) //.
by apply: eq_bigr => c _; apply: eq_bigr => l _; apply: pointwise; case: (outcomes_put x c j k l).
Qed.

Definition projectors v a := P (index (setting_of a)) (v a).

Definition word_total u := total (fun v => product (projectors v) u).

Lemma projectors_pointwise u v v' : v =1 v' -> product (projectors v) u = product (projectors v') u.
Proof. by move=> same; apply: eq_product => a; rewrite /projectors same. Qed.

Lemma word_redraw a u : averaged a ->
  word_total u = n%:R^-1 *: total (fun v => \sum_c product (projectors (set v a c)) u).
Proof. exact: total_redraw (projectors_pointwise u). Qed.

Lemma rule_single a u u' : averaged a -> a \notin u -> a \notin u' ->
  word_total (u ++ a :: u') = n%:R^-1 *: word_total (u ++ u').
Proof.
move=> /word_redraw-> not_before not_after; congr (_ *: _); apply: eq_total => v.
have untouched c s : a \notin s -> product (projectors (set v a c)) s = product (projectors v) s.
  by move=> /memPn absent; apply: eq_in_product => b /absent/negPf; rewrite /projectors /set => ->.
under eq_bigr do rewrite product_cat /= !untouched // {2}/projectors /set eqxx.
have [_ _ complete] := projectiveP (index (setting_of a)).
by rewrite -mulmx_sumr -mulmx_suml complete mul1mx product_cat.
Qed.

Lemma rule_square a u u' : word_total (u ++ a :: a :: u') = word_total (u ++ a :: u').
Proof.
apply: eq_total => v; have [_ orthogonal _] := projectiveP (index (setting_of a)).
by rewrite !product_cat /= (mulmxA (projectors v a)) orthogonal eqxx.
Qed.

Lemma rule_neighbours a b u u' : alike a b -> a != b -> averaged b ->
  word_total (u ++ a :: b :: u') = n%:R^-1 *: word_total (map (replace b a) (u ++ a :: b :: u')).
Proof.
move=> /same_settingP same /negPf differ /word_redraw->; congr (_ *: _); apply: eq_total => v.
rewrite (bigD1 (v a)) //= big1 ?addr0 => [|c].
  rewrite product_map; apply: eq_product => e; rewrite /projectors /set /replace /=.
  by case: eqP => // ->; rewrite same.
have [_ orthogonal _] := projectiveP (index (setting_of b)); rewrite eq_sym => /negPf other.
rewrite product_cat /= (mulmxA (projectors _ a)) {2 3}/projectors /set differ eqxx same orthogonal other.
by rewrite mul0mx mulmx0.
Qed.

Lemma rule_swap a b u : a != b -> alike a b -> averaged a -> averaged b ->
  word_total (map (swap a b) u) = word_total u.
Proof.
move=> /negPf differ /same_settingP same averaged_a averaged_b.
have twice s : word_total s =
    n%:R^-1 *: (n%:R^-1 *: total (fun v => \sum_c \sum_c' product (projectors (set (set v b c) a c')) s)).
  rewrite (word_redraw _ averaged_a) (total_redraw _ averaged_b) // => v v' equal.
  by apply: eq_bigr => c _; apply: projectors_pointwise => e; rewrite /set equal.
rewrite !twice; congr (_ *: (_ *: _)); apply: eq_total => v; rewrite exchange_big.
do 2!apply: eq_bigr => ? _; rewrite product_map; apply: eq_product => e; rewrite /projectors /set /swap /=.
have [-> | not_a] := eqVneq e a; first by rewrite eq_sym differ eqxx same.
by have [-> | /negPf->] := eqVneq e b; rewrite ?eqxx ?same ?(negPf not_a).
Qed.

Lemma rewrite_once_sound before after divide u : rewrite_once averaged before after = Some (divide, u) ->
  word_total (catrev before after) = (if divide then n%:R^-1 else 1) *: word_total u.
Proof.
elim: after before => // a rest IH before; rewrite [rewrite_once _ _ _]/=.
case: and3P => [[averaged_a not_after not_before] [<- <-] | _]; first by rewrite !catrevE rule_single ?mem_rev.
case: rest IH => // b rest /(_ (a :: before)) IH; case: ifPn => [_ /IH // | /negPn same].
case: eqVneq => [<- [<- <-] | differ]; first by rewrite !catrevE rule_square scale1r.
by case: ifP => [averaged_b [<- <-] | _ /IH //]; rewrite !catrevE rule_neighbours.
Qed.

Lemma value_one_over_n : value w one_over_n = n%:R^-1.
Proof. by rewrite -w_n -[LHS]/(0 + w * (0 + w * (3 + w * (2 + w * 0)))) /inverse_n; ring. Qed.

Lemma reduce_sound fuel t :
  value w (reduce averaged fuel t).1 *: word_total (reduce averaged fuel t).2 = value w t.1 *: word_total t.2.
Proof.
elim: fuel t => // fuel IH t; cbn [reduce].
case found: rewrite_once => [[divide u]|] //; rewrite IH [in RHS](rewrite_once_sound found) scalerA mulrC.
by case: divide {found}; rewrite ?mul1r // value_mul value_one_over_n.
Qed.

Lemma name_next_sound taken a u : word_total (name_next averaged taken a u) = word_total u.
Proof. by rewrite /name_next; case: and4P => // -[]; apply: rule_swap. Qed.

Theorem normalise_sound e : extend w word_total (normalise averaged e) = extend w word_total e.
Proof.
rewrite extend_gather /extend big_map; apply: eq_bigr => t _.
rewrite -[RHS](reduce_sound (size t.2).*2) /normal_term; case: reduce => p u.
by rewrite /= !name_next_sound.
Qed.

Lemma extend_word_total e : extend w word_total e = total (fun v => eval w (projectors v) e).
Proof.
rewrite -total_sum; apply: eq_bigr => t _.
by do 3!(rewrite scaler_sumr; apply: eq_bigr => ? _).
Qed.

End Soundness.
