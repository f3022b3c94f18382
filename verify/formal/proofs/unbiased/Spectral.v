(* An algebraic k-UM is spectral, and a spectral k-UM has no selected sum over lambda. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement General Unbiased Positive Factorisation Forms Definite Projector Spectrum.
From Formal Require Import Mu Strings Gap MeanResolvent Orderings Numerator.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Spectral.

Variables (C : numClosedFieldType) (k n d : nat) (A : 'I_k.+2 -> 'I_n.+1 -> 'M[C]_d.+1).

Section Algebraic.

Hypothesis umA : algebraic_um A.

Let measA := umA.1.
Let idemA x a : A x a *m A x a = A x a. Proof. exact: um_idempotent. Qed.

Lemma um_dimension x a : d.+1 = (n.+1 * \rank (A x a))%N.
Proof.
have other : lift x ord0 != x by rewrite eq_sym neq_lift.
have overlap y z b c : y != z -> \tr (A y b *m A z c) = n.+1%:R^-1 * \tr (A y b).
  by move=> distinct; rewrite -mxtraceZ -(um_pair measA b c umA distinct) [RHS]mxtrace_mulC mulmxA idemA.
apply/eqP; rewrite -(eqr_nat [numDomainType of C]) natrM -trace_projector // -mxtrace1 -(measA (lift x ord0)).2.
rewrite raddf_sum mulr_natl -[X in _ *+ X]card_ord -sumr_const; apply/eqP/eq_bigr => b _ /=.
apply: (@mulfI _ n.+1%:R^-1); first by rewrite invr_eq0 pnatr_eq0.
by rewrite -(overlap _ x b a) // mxtrace_mulC overlap // eq_sym.
Qed.

Let r := \rank (A ord0 ord0).

Lemma um_rank x a : \rank (A x a) = r.
Proof. by apply/eqP; rewrite -(@eqn_pmul2l n.+1) // -!um_dimension. Qed.

Lemma det_gap t B j : k.+2%:R < t -> \det (gap A t B j) = value n t #|B| ^+ r.
Proof.
move=> large; have exceeded D := exceeds_above measA D (above_k measA) large.
have t_gt0 := exceeded_gt0 measA idemA (exceeded B).
elim/proper_ind: B => B IH; have [-> | [x xB]] := set_0Vmem B.
  by rewrite /gap big_set0 subr0 det_scalar cards0 value0 -exprM -um_dimension.
have [/lt0r_neq0 nonzero _] := mean_resolvent measA idemA (exceeded (B :\ x)).
pose G := (value n t #|B :\ x|)^-1 *: numerator A t (B :\ x) j.
have inverse : gap A t (B :\ x) j *m G = 1%:M.
  by apply: mulmx1C; rewrite -scalemxAl numerator_gap ?scale_scalar_mx ?mulVf //; apply: um_flat_inside.
have -> : gap A t B j = gap A t (B :\ x) j *m (1%:M - G *m A x (j x)).
  by rewrite mulmxBr mulmx1 mulmxA inverse mul1mx -gap_without.
rewrite det_mulmx IH ?properD1 // (@det_projector _ _ _ _ _ (ratio n t #|B :\ x|)) //.
  by rewrite um_rank -exprMn -value_ratio // -card_without.
by rewrite -scalemxAr -scalemxAl um_flat ?not_in_without // scalerA mulrC.
Qed.

Theorem algebraic_is_spectral : spectral_um A.
Proof.
do 2!split=> //; exists r => [|j]; first exact: um_rank.
apply: subr0_eq; set p := _ - _; apply: (@roots_geq_poly_eq0 _ _ [seq i%:R | i <- iota k.+3 (size p)]).
- apply/allP=> _ /mapP[i + ->]; rewrite mem_iota => /andP[large _].
  by rewrite rootE hornerD hornerN horner_exp char_poly_at -gap_all det_gap ?ltr_nat // cardsT card_ord subrr.
- by rewrite map_inj_uniq ?iota_uniq // => a b /eqP; rewrite eqr_nat => /eqP.
by rewrite size_map size_iota.
Qed.

End Algebraic.

Theorem spectral_within_lambda : spectral_um A -> exists2 lambda, is_lambda k.+2 n.+1 lambda & above lambda%:M A.
Proof.
case=> measA [_ [r _ spectral]].
have herm (j : {ffun _}) : hermitian (\sum_x A x (j x)).
  by apply/positive_hermitian/positive_sum => x; apply: (measA x).1.
have zeros (j : {ffun _}) t : root (char_poly (\sum_x A x (j x))) t = ((mu_poly C k.+2 n.+1).[t] == 0).
  have := size_char_poly (\sum_x A x (j x)); rewrite spectral rootE horner_exp expf_eq0.
  by case: (r) => //; rewrite size_poly1.
have [lambda] := largest_eigenvalue (herm [ffun=> ord0]); rewrite zeros => zero largest.
exists lambda => [|j]; first by split=> [|t /eqP zero']; [apply/eqP | apply: largest; rewrite zeros].
by apply: under_eigenvalue => // [|t]; rewrite zeros // -(zeros [ffun=> ord0]); apply: largest.
Qed.

End Spectral.
