(* No witness beats lambda: the sum of its good point over all symmetries is a scalar good point. *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement General Positive Forms Definite Cone Convexity Witness Twirl Scalar.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Bound.

Variables (C : numClosedFieldType) (k n d : nat) (A rho : 'I_k.+1 -> 'I_n.+1 -> 'M[C]_d.+1) (N : 'M[C]_d.+1).
Hypotheses (measA : forall x, measurement (A x)) (pos_rho : forall x a, positive (rho x a)) (aboveN : above N rho).
Hypothesis normalised : \sum_x \sum_a \tr (A x a *m rho x a) = 1.

Lemma shifted_is_good e e' c : 0 < e -> 0 < e' ->
  good (fun x => pairing A rho (x + c)) (fun x => \tr (pairing A rho (x + c)) + e') (enum 'I_k.+1) (e%:M + N).
Proof.
move=> e_gt0 e'_gt0.
apply: (@witness_is_good _ _ _ _ (fun x => A (x + c)) (fun x => rho (x + c)) ord0) => // [|j]; first exact: enum_uniq.
rewrite -addrA; apply: definiteD (definite_scalar _ e_gt0) _; have := aboveN [ffun x => j (x - c)].
by rewrite big_enum (reindex_inj (addIr c)) /=; under eq_bigr do rewrite ffunE addrK.
Qed.

Lemma total_pairing x : \sum_c \tr (pairing A rho (x + c)) = 1.
Proof.
rewrite -normalised [RHS](reindex_inj (addrI x)); apply: eq_bigr => c _.
by rewrite raddf_sum; apply: eq_bigr => a _; apply: mxtrace_mulC.
Qed.

Lemma mu_gt0_with_slack e e' : 0 < e -> 0 < e' ->
  0 < (mu_poly C k.+1 d.+1).[k.+1%:R * (\tr N + d.+1%:R * e) * (1 + k.+1%:R * e')].
Proof.
move=> e_gt0 e'_gt0; set stretch := 1 + _; set z := _ * stretch; pose M : C := #|{: signs d}|%:R.
have stretch_gt0 : 0 < stretch by rewrite addr_gt0 ?mulr_gt0 ?ltr0n.
have M_gt0 : 0 < M by rewrite ltr0n card_ffun card_bool expn_gt0.
have over_settings := good_sum ord0 (fun c => shifted_is_good c e_gt0 e'_gt0).
have := good_sum ([ffun=> true], ord0) (fun g => good_rotate (symmetry_unitary C g) over_settings).
move/good_mixed; rewrite twirl -/M.
have -> : M * \tr (\sum_(c < k.+1) (e%:M + N)) = M / stretch * z.
  rewrite sumr_const card_ord raddfMn /= mxtraceD mxtrace_scalar -[_ *+ k.+1]mulr_natl -[e *+ _]mulr_natl /z.
  by move: (k.+1%:R) (d.+1%:R) => K D; field; apply: lt0r_neq0.
rewrite (mixed_scalar (a := M) (b := M * d.+1%:R * stretch)) => [|x|x|].
- by rewrite size_enum_ord pmulr_rgt0 // exprn_gt0 // divr_gt0.
- by rewrite twirl raddf_sum /= total_pairing mulr1.
- by rewrite big_split /= total_pairing !sumr_const card_prod !card_ord -natrM mulr_natl /stretch mulr_natl.
have : 0 < d.+1%:R :> C by rewrite ltr0n.
by rewrite (geC0_conj (ltW M_gt0)); move: (d.+1%:R) => D D_gt0; field; rewrite !lt0r_neq0.
Qed.

Theorem witness_bound : lambda_at_most k.+1 d.+1 (k.+1%:R * \tr N).
Proof.
have posN : positive N.
  rewrite -[N](subrK (\sum_x rho x ([ffun=> ord0] x))).
  by apply: positiveD; [apply: aboveN | apply: positive_sum].
move=> z /midf_lt[]; move: (_ / 2%:R) => y under_y under_z.
have y_gt0 : 0 < y by apply: le_lt_trans under_y; rewrite mulr_ge0 ?ler0n ?trace_ge0.
have := @mu_gt0_with_slack ((y - k.+1%:R * \tr N) / k.+1%:R / d.+1%:R) ((z - y) / y / k.+1%:R).
rewrite !divr_gt0 ?subr_gt0 ?ltr0n // => /(_ isT isT); congr (0 < _.[_]).
have : 0 < k.+1%:R :> C /\ 0 < d.+1%:R :> C by rewrite !ltr0n.
by move: (k.+1%:R) (d.+1%:R) => K D [K_gt0 D_gt0]; field; rewrite !lt0r_neq0.
Qed.

End Bound.
