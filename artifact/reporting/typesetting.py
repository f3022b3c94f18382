"""Formulas in plain text, such as λ_{k,n} or n^(k−1), as HTML that needs no script and no font file."""

import re

from markupsafe import Markup

_SCRIPT = re.compile(r"([_^])(?:\{([^{}]*)\}|\(([^()]*)\)|(⌊[^⌋]*⌋|−?[A-Za-zα-ω0-9]+′?))")
_VARIABLE = re.compile(r"(?<![A-Za-z'’])([b-zB-HJ-Z])(?![A-Za-z])")
"""A Latin letter on its own, other than the English words a, A and I."""


def typeset(text: str) -> Markup:
    """Set subscripts and superscripts, and variables in italics. Everything else is escaped."""
    html, start = Markup(), 0
    for match in _SCRIPT.finditer(text):
        tag = Markup("<sub>{}</sub>" if match[1] == "_" else "<sup>{}</sup>")
        html += _with_italics(text[start : match.start()]) + tag.format(typeset(match[match.lastindex or 0]))
        start = match.end()
    return html + _with_italics(text[start:])


def _with_italics(text: str) -> Markup:
    pieces = _VARIABLE.split(text)
    return Markup().join(Markup("<i>{}</i>").format(piece) if i % 2 else piece for i, piece in enumerate(pieces))
