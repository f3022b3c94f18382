(* A hermitian matrix has a largest eigenvalue, and lies under it. *)

From mathcomp Require Import all_ssreflect all_algebra.
From Formal Require Import Statement Positive Factorisation Forms.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Spectrum.

Variables (C : numClosedFieldType) (d : nat) (S : 'M[C]_d.+1).

Lemma char_poly_at t : (char_poly S).[t] = \det (t%:M - S).
Proof.
rewrite -horner_evalE -det_map_mx; congr (\det _); apply/matrixP=> i j.
by rewrite !mxE /= horner_evalE hornerD hornerN hornerMn hornerX hornerC.
Qed.

Lemma eigenvector_right q m (u : 'cV_d.+1) : S *m u = m *: u -> horner_mx S q *m u = q.[m] *: u.
Proof.
move=> eigen; elim/poly_ind: q => [|q c IH]; first by rewrite rmorph0 mul0mx horner0 scale0r.
rewrite hornerMXaddC rmorphD rmorphM /= horner_mx_X horner_mx_C mulmxDl -mulmxA eigen -scalemxAr IH.
by rewrite mul_scalar_mx scalerA scalerDl mulrC.
Qed.

Lemma eigenvector_left q m (u : 'rV_d.+1) : u *m S = m *: u -> u *m horner_mx S q = q.[m] *: u.
Proof.
move=> eigen; elim/poly_ind: q => [|q c IH]; first by rewrite rmorph0 mulmx0 horner0 scale0r.
rewrite hornerMXaddC rmorphD rmorphM /= horner_mx_X horner_mx_C mulmxDr mulmxA IH -scalemxAl eigen.
by rewrite mul_mx_scalar scalerA scalerDl.
Qed.

Hypothesis hermS : hermitian S.

Lemma eigenvalue_real m : root (char_poly S) m -> m \is Num.real.
Proof.
rewrite -eigenvalue_root_char => /eigenvalueP[u eigen nonzero].
have /eqP : (m^* - m) *: (u *m adjoint u) = 0.
  by rewrite scalerBl scalemxAr -adjointZ scalemxAl -eigen adjointM hermS mulmxA subrr.
rewrite scaler_eq0 subr_eq0 CrealE => /orP[// | /eqP].
by rewrite -{1}[u]adjointK => /square_eq0 null; rewrite -[u]adjointK null adjoint0 eqxx in nonzero.
Qed.

(* Split off the component of v in one eigenspace at a time. *)
Lemma form_under top (ms : seq C) v : top \is Num.real -> all (<= top) ms ->
  horner_mx S (\prod_(m <- ms) ('X - m%:P)) *m v = 0 -> 0 <= form (top%:M - S) v v.
Proof.
move=> real_top; elim: ms v => [|m ms IH] v.
  by rewrite big_nil rmorph1 mul1mx => _ ->; rewrite /form mulmx0 mxE.
case/andP=> m_le /IH{}IH; have /CrealP real_m : m \is Num.real by rewrite (ler_real m_le).
rewrite big_cons; move: (\prod_(i <- ms) _) IH => q IH.
rewrite rmorphM rmorphB /= horner_mx_X horner_mx_C -mulmxA mulmxBl mul_scalar_mx => /subr0_eq.
have left (u : 'cV_d.+1) : S *m u = m *: u -> adjoint u *m S = m *: adjoint u.
  by move=> eigen; rewrite -{1}hermS -adjointM eigen adjointZ real_m.
have [qm0 eigen | nonzero eigen] := eqVneq q.[m] 0.
  by apply/IH/square_eq0; rewrite mulmxA (eigenvector_left _ (left _ eigen)) qm0 scale0r mul0mx.
pose e := q.[m]^-1 *: (horner_mx S q *m v).
have {}eigen : S *m e = m *: e by rewrite -scalemxAr eigen !scalerA mulrC.
have killed : horner_mx S q *m (v - e) = 0 by rewrite mulmxBr (eigenvector_right _ eigen) scalerKV // subrr.
rewrite -(subrK e v); move: (e) (v - e) eigen killed => u w eigen killed.
have orthogonal : adjoint u *m w = 0.
  by apply: (scalerI nonzero); rewrite scalemxAl -(eigenvector_left _ (left _ eigen)) -mulmxA killed mulmx0 scaler0.
have on_u : (top%:M - S) *m u = (top - m) *: u by rewrite mulmxBl mul_scalar_mx eigen scalerBl.
have cross : form (top%:M - S) u w = 0.
  by rewrite /form mulmxBr mul_mx_scalar left // -scalerBl -scalemxAl orthogonal scaler0 mxE.
have cross' : form (top%:M - S) w u = 0.
  by rewrite /form -mulmxA on_u -scalemxAr -[u]adjointK -adjointM orthogonal adjoint0 scaler0 mxE.
rewrite -[u]scale1r form_on_line cross cross' conjC1 !mul1r !addr0 (addr_ge0 (IH _ killed)) //.
by rewrite /form -mulmxA on_u -scalemxAr mxE mulr_ge0 ?subr_ge0 // -[adjoint u]mulmx1 positive1.
Qed.

Let eigenvalues : {ms | char_poly S = \prod_(m <- ms) ('X - m%:P)}.
Proof.
by have [ms] := closed_field_poly_normal (char_poly S); rewrite (eqP (char_poly_monic S)) scale1r; exists ms.
Qed.

Theorem largest_eigenvalue : exists2 top, root (char_poly S) top & forall m, root (char_poly S) m -> m <= top.
Proof.
suff [top] : exists2 top, top \in sval eigenvalues & all (<= top) (sval eigenvalues).
  by case: eigenvalues => ms /= -> top_in /allP under; exists top => [|m]; rewrite root_prod_XsubC //; apply: under.
case: eigenvalues => ms /= factors.
have : all (mem Num.real) ms by apply/allP=> m m_in; apply: eigenvalue_real; rewrite factors root_prod_XsubC.
have := size_char_poly S; rewrite {}factors size_prod_XsubC; case: ms => // m ms _.
elim: ms m => [|m' ms IH] m; first by exists m; rewrite /= ?mem_head ?lexx.
case/andP=> real_m real_ms; have [top top_in under] := IH _ real_ms.
have [m_le | /ltW top_le] := real_leP real_m (allP (real_ms : all _ (m' :: ms)) _ top_in).
  by exists top; [rewrite inE top_in orbT | apply/andP].
exists m; first exact: mem_head.
by apply/andP; split; [apply: lexx | apply: sub_all under => z /le_trans; apply].
Qed.

Theorem under_eigenvalue top : root (char_poly S) top -> (forall m, root (char_poly S) m -> m <= top) ->
  positive (top%:M - S).
Proof.
move=> /eigenvalue_real real_top largest v; have [ms factors] := eigenvalues.
apply: (@form_under _ ms) => //; last by rewrite -factors Cayley_Hamilton mul0mx.
by apply/allP=> m m_in; apply: largest; rewrite factors root_prod_XsubC.
Qed.

End Spectrum.
