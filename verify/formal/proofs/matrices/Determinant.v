(* The determinant after a matrix of low rank is taken away. *)

From mathcomp Require Import all_ssreflect all_algebra.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma det_schur (R : comRingType) r d (N : 'M[R]_d) (Y : 'M_(d, r)) W :
  \det (block_mx 1%:M W Y N) = \det (N - Y *m W).
Proof.
have -> : block_mx 1%:M W Y N = block_mx 1%:M 0 Y 1%:M *m block_mx 1%:M W 0 (N - Y *m W).
  by rewrite mulmx_block !mul1mx !mul0mx mulmx1 !addr0 addrC subrK.
by rewrite det_mulmx det_lblock det_ublock !det1 !mul1r.
Qed.

Lemma det_sylvester (R : comRingType) r d (Y : 'M[R]_(d, r)) W : \det (1%:M - Y *m W) = \det (1%:M - W *m Y).
Proof.
rewrite -det_schur; have -> : block_mx 1%:M W Y 1%:M = block_mx (1%:M - W *m Y) W 0 1%:M *m block_mx 1%:M 0 Y 1%:M.
  by rewrite mulmx_block !mulmx0 !mulmx1 mul1mx !add0r subrK.
by rewrite det_mulmx det_lblock det_ublock !det1 !mulr1.
Qed.

Lemma det_rank_one_regular (R : idomainType) d (N : 'M[R]_d) (y : 'cV_d) w :
  \det N != 0 -> \det (N - y *m w) = \det N - (w *m \adj N *m y) 0 0.
Proof.
move=> regular; apply: (mulIf regular).
have : block_mx 1%:M w y N *m block_mx (\det N)%:M 0 (- (\adj N *m y)) 1%:M =
    block_mx ((\det N)%:M - w *m \adj N *m y) w 0 N.
  by rewrite mulmx_block !mulmxN !mulmxA mul_mx_adj (scalar_mxC _ y) subrr !mulmx0 !mulmx1 mul1mx !add0r.
move/(congr1 determinant); rewrite det_mulmx det_schur det_lblock det_ublock det1 mulr1 det_scalar1 det_mx11 => ->.
by move: (w *m _ *m y) => M; rewrite !mxE.
Qed.

(* For a singular N, take the identity for N + X, over the polynomials in X, at X = 0. *)
Lemma det_rank_one (R : fieldType) d (N : 'M[R]_d) (y : 'cV_d) w :
  \det (N - y *m w) = \det N - (w *m \adj N *m y) 0 0.
Proof.
pose at0 := [rmorphism of horner_eval (0 : R)].
have constant r c (M : 'M[R]_(r, c)) : map_mx at0 (map_mx polyC M) = M.
  by apply/matrixP=> i j; rewrite !mxE; apply: hornerC.
have shifted : map_mx at0 (char_poly_mx (- N)) = N.
  by rewrite map_mxB constant map_scalar_mx /= horner_evalE hornerX raddf0 sub0r opprK.
have := det_rank_one_regular (map_mx polyC y) (map_mx polyC w) (monic_neq0 (char_poly_monic (- N))).
have entry (M : 'M_1) : at0 (M 0 0) = map_mx at0 M 0 0 by rewrite mxE.
by move/(congr1 at0); rewrite rmorphB entry -!det_map_mx map_mxB !map_mxM map_mx_adj shifted !constant.
Qed.
