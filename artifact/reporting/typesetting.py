"""Formulas in plain text, such as λ_{k,n} or n^(k−1), as HTML that needs no script and no font file."""

import re

from markupsafe import Markup

_SCRIPT = re.compile(r"([_^])(?:\{([^{}]*)\}|\(([^()]*)\)|(⌊[^⌋]*⌋|−?[A-Za-zα-ω0-9]+′?))")
_VARIABLE = re.compile(r"(?<![A-Za-z'’])(?<!Theorem )(?<!Appendix )([b-zB-HJ-Z]|n[rt]|kn)(?![A-Za-z0-9]|-[0-9])")
"""A Latin letter on its own, but not the English a, A and I, or those of Theorem B, Eq. (D5) and 1e-28."""
_PRODUCT = re.compile(r"(?<=[0-9])\*|(?<=[a-zθλ)])\*(?=[a-zθλ(])")
"""The star of computer algebra. After an operator, or before one, a star is the adjoint."""


def typeset(text: str) -> Markup:
    """Set subscripts and superscripts, and variables in italics. Everything else is escaped."""
    html, start = Markup(), 0
    for match in _SCRIPT.finditer(text):
        tag = Markup("<sub>{}</sub>" if match[1] == "_" else "<sup>{}</sup>")
        html += _with_italics(text[start : match.start()]) + tag.format(typeset(match[match.lastindex or 0]))
        start = match.end()
    return html + _with_italics(text[start:])


def typeset_value(text: str) -> Markup:
    """The same for what a check computed, which writes 2*q1 - n for 2·q_1 − n."""
    return typeset(re.sub(r"\bq(?=[0-9])", "q_", _PRODUCT.sub("·", text)).replace(" - ", " − "))


def _with_italics(text: str) -> Markup:
    pieces = _VARIABLE.split(text)
    return Markup().join(Markup("<i>{}</i>").format(piece) if i % 2 else piece for i, piece in enumerate(pieces))
