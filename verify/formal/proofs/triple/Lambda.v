(* The variable w > 0 with 1/n = w^2 (3 + 2w). It exists, is below 3/8, and gives lambda = (1 + w)(1 + 2w). *)

From mathcomp Require Import all_ssreflect all_algebra ring.
From Formal Require Import Statement.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Lambda.

Variable C : numClosedFieldType.
Implicit Types m r t w : C.

Definition inverse_n w := w ^+ 2 * (3 + 2 * w).

Definition lambda_of w := (1 + w) * (1 + 2 * w).

(* Two solutions that differ are tied by this quadratic. *)
Let cofactor r t := 2 * t ^+ 2 + (3 + 2 * r) * (t + r).

Lemma inverse_nB r t : inverse_n t - inverse_n r = (t - r) * cofactor r t.
Proof. by rewrite /inverse_n /cofactor; ring. Qed.

(* Take any solution. If it is not real, then its conjugate is a second one, and the third is real. *)
Lemma real_solution m : m \is Num.real -> exists2 r, r \is Num.real & inverse_n r = m.
Proof.
move=> real_m; have [z] := @solve_monicpoly C 3%N (nth 0 [:: m / 2; 0; - (3 / 2)]) isT.
rewrite !big_ord_recl big_ord0 /= /bump /= => cube.
have solves : inverse_n z = m.
  by transitivity (2 * z ^+ 3 + 3 * z ^+ 2); [rewrite /inverse_n; ring | rewrite cube; field].
have [real_z | complex_z] := boolP (z \is Num.real); first by exists z.
have : inverse_n z^* - inverse_n z == 0.
  by rewrite subr_eq0 solves -(CrealP real_m) -solves rmorphM rmorphX rmorphD rmorphM /= !conjC_nat.
rewrite inverse_nB mulf_eq0 subr_eq0 -CrealE (negPf complex_z) => /eqP tied.
exists (- (3 / 2) - (z + z^*)).
  by rewrite rpredB ?rpredN ?rpred_div ?realn // CrealE rmorphD /= conjCK addrC.
apply/eqP; rewrite -solves -subr_eq0 inverse_nB mulf_eq0 -[X in _ || (_ == X)]tied; apply/orP; right.
by apply/eqP; move: z^* => y; rewrite /cofactor; field.
Qed.

Lemma positive_solution m : 0 < m -> exists2 w, 0 < w & inverse_n w = m.
Proof.
move=> m_gt0; have [r real_r solves] := real_solution (gtr0_real m_gt0).
have [r_gt0 | r_le0] := boolP (0 < r); first by exists r.
have r_lt0 : r < 0.
  rewrite lt_neqAle (real_leNgt real_r) ?real0 // r_le0 andbT; apply: contraTneq m_gt0 => r0.
  by rewrite -solves /inverse_n r0 expr0n mul0r ltxx.
pose b := 3 + 2 * r; have b_gt0 : 0 < b.
  by rewrite -(pmulr_rgt0 _ (_ : 0 < r ^+ 2)) -/(inverse_n r) ?solves // expr2 nmulr_rgt0.
pose root := sqrtC (b ^+ 2 + 8 * b * - r); exists ((root - b) / 4).
  have excess : 0 < 8 * b * - r by rewrite !mulr_gt0 ?ltr0n ?oppr_gt0.
  rewrite divr_gt0 ?ltr0n // subr_gt0 -{1}(sqrCK (ltW b_gt0)) ltr_sqrtC ?ltr_addl //.
    by rewrite qualifE exprn_ge0 ?ltW.
  by rewrite qualifE ltW // addr_gt0 ?exprn_gt0.
apply/eqP; rewrite -solves -subr_eq0 inverse_nB mulf_eq0; apply/orP; right; apply/eqP.
transitivity ((root ^+ 2 - (b ^+ 2 + 8 * b * - r)) / 8); last by rewrite sqrtCK subrr mul0r.
by move: root => root; rewrite /cofactor /b; field.
Qed.

Definition is_w (n : nat) w := [/\ 0 < w, 8 * w < 3 & inverse_n w = n%:R^-1].

Theorem w_exists n : (2 <= n)%N -> exists w, is_w n w.
Proof.
move=> n_ge2; have n_gt0 : 0 < n%:R :> C by rewrite ltr0n ltnW.
have [|w w_gt0 solves] := @positive_solution n%:R^-1; first by rewrite invr_gt0.
exists w; split=> //; rewrite -subr_gt0.
have cofactor_gt0 : 0 < cofactor w (3 / 8).
  by rewrite /cofactor !(w_gt0, ltr0n, invr_gt0, exprn_gt0, mulr_gt0, addr_gt0).
rewrite -(pmulr_lgt0 _ cofactor_gt0).
have -> : (3 - 8 * w) * cofactor w (3 / 8) = 7 / 32 + 8 * (2^-1 - inverse_n w).
  by rewrite /cofactor /inverse_n; field.
rewrite ltr_spaddl ?divr_gt0 ?mulr_ge0 ?ltr0n ?ler0n // solves subr_ge0.
by rewrite lef_pinv ?ler_nat // qualifE ?ltr0n.
Qed.

(* mu (lambda - T) = - T (T^2 - gap_sum T + gap_product): the other two zeros lie below lambda by these gaps. *)
Definition gap_sum w := 3 * w * (3 + 2 * w).

Definition gap_product w := 6 * inverse_n w * (1 + w).

Lemma constants_gt0 w : 0 < w -> [/\ 0 < lambda_of w, 0 < gap_sum w & 0 < gap_product w].
Proof. by move=> w_gt0; split; rewrite !(addr_gt0, mulr_gt0, exprn_gt0, ltr0n, ltr01). Qed.

Lemma mu_factors n w t : (2 <= n)%N -> is_w n w -> let gap := lambda_of w - t in
  mu n%:R t = - gap * (gap ^+ 2 - gap_sum w * gap + gap_product w).
Proof.
move=> n_ge2 [_ _ solves] /=; transitivity ((t - 1) ^+ 3 - 3 * n%:R^-1 * (t - 1) - 2 * n%:R^-1 ^+ 2).
  have : n%:R != 0 :> C by rewrite pnatr_eq0 -lt0n ltnW.
  by move: (n%:R) => N nonzero; rewrite /mu; field.
by rewrite -solves /lambda_of /gap_sum /gap_product /inverse_n; ring.
Qed.

Theorem lambda_is_largest n w : (2 <= n)%N -> is_w n w -> largest_zero n (lambda_of w).
Proof.
move=> n_ge2 w_n; split=> [|t]; rewrite (mu_factors _ n_ge2 w_n); first by rewrite subrr oppr0 mul0r.
rewrite -subr_ge0; move: (_ - t) => gap /eqP; rewrite mulf_eq0 oppr_eq0 => /orP[/eqP-> // | /eqP zero].
have [w_gt0 w_small _] := w_n; have [_ sum_gt0 product_gt0] := constants_gt0 w_gt0.
have : 2 * gap - gap_sum w \is Num.real.
  rewrite realEsqr; have -> : (2 * gap - gap_sum w) ^+ 2 =
      3 / 4 * inverse_n w * (1 + (3 - 8 * w)) + 4 * (gap ^+ 2 - gap_sum w * gap + gap_product w).
    by rewrite /gap_sum /gap_product /inverse_n; field.
  rewrite -subr_gt0 in w_small; move: (3 - _) w_small => slack slack_gt0.
  by rewrite zero mulr0 addr0 ltW // !(addr_gt0, mulr_gt0, exprn_gt0, invr_gt0, ltr0n, ltr01).
rewrite (rpredBr _ (gtr0_real sum_gt0)) => /(rpredM (rpredVr (realn _ 2))).
rewrite mulKf ?pnatr_eq0 // realEsqr => square_ge0.
rewrite -(pmulr_rge0 _ sum_gt0) -[_ * gap]addr0 -{2}zero addrA (addrC (_ * gap)) subrK.
by rewrite addr_ge0 // ltW.
Qed.

Lemma largest_zero_unique n (s t : C) : largest_zero n s -> largest_zero n t -> s = t.
Proof. by move=> [zero_s above_s] [zero_t above_t]; apply: le_anti; rewrite above_s ?above_t. Qed.

End Lambda.
