(* Sets of settings, and means over all strings of outcomes. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement Positive Forms.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Sets.

Variable T : finType.
Implicit Types B D : {set T}.

Lemma proper_ind (Q : {set T} -> Prop) : (forall B, (forall D, D \proper B -> Q D) -> Q B) -> forall B, Q B.
Proof.
move=> step B; have [l] := ubnP #|B|; elim: l B => // l IH B small.
by apply: step => D /proper_card smaller; apply/IH/(leq_trans smaller).
Qed.

Lemma card_without B x : x \in B -> #|B| = #|B :\ x|.+1.
Proof. by rewrite (cardsD1 x B) => ->. Qed.

Lemma not_in_without B x : x \notin B :\ x.
Proof. by rewrite setD11. Qed.

Lemma withoutC B x y : B :\ x :\ y = B :\ y :\ x.
Proof. by rewrite !setDDl setUC. Qed.

End Sets.

Section Strings.

Variables (C : numClosedFieldType) (k n d : nat).

Local Notation string := {ffun 'I_k -> 'I_n.+1}.
Local Notation N := (n.+1%:R : C).
Implicit Types (F G : string -> 'M[C]_d) (j : string).

Definition change j x a : string := [ffun y => if y == x then a else j y].

Lemma change_same j x a : change j x a x = a.
Proof. by rewrite ffunE eqxx. Qed.

Lemma change_other j x a y : y != x -> change j x a y = j y.
Proof. by rewrite ffunE => /negPf->. Qed.

Definition ignores x F := forall j a, F (change j x a) = F j.

Lemma strings_gt0 : 0 < #|{: string}|%:R :> C.
Proof. by rewrite ltr0n card_ffun card_ord expn_gt0. Qed.

Definition mean F := #|{: string}|%:R^-1 *: \sum_j F j.

Lemma eq_mean F G : F =1 G -> mean F = mean G.
Proof. by move=> same; congr (_ *: _); apply: eq_bigr. Qed.

Lemma mean_const M : mean (fun=> M) = M.
Proof. by rewrite /mean sumr_const -scaler_nat scalerK // lt0r_neq0 ?strings_gt0. Qed.

Lemma meanD F G : mean (fun j => F j + G j) = mean F + mean G.
Proof. by rewrite /mean big_split scalerDr. Qed.

Lemma meanB F G : mean (fun j => F j - G j) = mean F - mean G.
Proof. by rewrite /mean sumrB scalerBr. Qed.

Lemma meanZ t F : mean (fun j => t *: F j) = t *: mean F.
Proof. by rewrite /mean -scaler_sumr !scalerA mulrC. Qed.

Lemma mean_sum (I : finType) (p : pred I) (F : I -> string -> 'M[C]_d) :
  mean (fun j => \sum_(i | p i) F i j) = \sum_(i | p i) mean (F i).
Proof. by rewrite /mean exchange_big scaler_sumr. Qed.

Lemma trace_mean F : \tr (mean F) = #|{: string}|%:R^-1 * \sum_j \tr (F j).
Proof. by rewrite mxtraceZ raddf_sum. Qed.

Lemma mean_ge0 F : (forall j, positive (F j)) -> 0 <= \tr (mean F).
Proof. by move=> posF; rewrite trace_mean mulr_ge0 ?invr_ge0 ?ler0n ?sumr_ge0 // => j _; apply: trace_ge0. Qed.

Lemma mean_eq0 F : (forall j, positive (F j)) -> \tr (mean F) = 0 -> forall j, F j = 0.
Proof.
move=> posF /eqP; rewrite trace_mean mulf_eq0 invr_eq0 (gt_eqF strings_gt0) => /eqP/psumr_eq0P null j.
by apply: trace_eq0 => //; apply: null => // i _; apply: trace_ge0.
Qed.

Lemma sum_given x a F : ignores x F -> \sum_(j : string | j x == a) F j = N^-1 *: \sum_j F j.
Proof.
move=> ignored; have same b : \sum_(j : string | j x == b) F j = \sum_(j : string | j x == a) F j.
  pose shift j := change j x (j x + (b - a)); rewrite (reindex_inj (h := shift)) /=.
    by apply: eq_big => [j | j _]; rewrite ?ignored // change_same addrCA -subr_eq0 addrC addKr subr_eq0.
  move=> i j /ffunP equal; apply/ffunP=> y; have := equal y; rewrite !ffunE.
  by case: eqP => // -> /addIr.
rewrite [in RHS](partition_big (fun j => j x) predT) //= (eq_bigr _ (fun b _ => same b)).
by rewrite sumr_const card_ord -scaler_nat scalerK ?pnatr_eq0.
Qed.

(* An effect has mean 1/n, and is independent of whatever ignores its setting. *)
Lemma mean_effect (A : 'I_n.+1 -> 'M[C]_d) x F : measurement A -> ignores x F ->
  mean (fun j => A (j x) *m F j) = N^-1 *: mean F.
Proof.
move=> [_ sumA] ignored; rewrite /mean scalerA mulrC -scalerA; congr (_ *: _).
rewrite -[RHS]mul1mx -sumA mulmx_suml (partition_big (fun j => j x) predT) //=; apply: eq_bigr => a _.
by rewrite -(sum_given a ignored) mulmx_sumr; apply: eq_bigr => j /eqP->.
Qed.

End Strings.
