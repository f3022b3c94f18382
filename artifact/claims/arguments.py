"""The written argument of each claim: the proof on its page, if it has one, and the docstrings of its check.

An argument is plain text with one line for each paragraph or item. Lines that begin with INDENT are displayed formulas.
"""

import ast
import re
from collections import defaultdict
from functools import cache

from artifact.claims.checklist import Claim
from artifact.resources import DOCS, PACKAGE

INDENT = "    "

_DECORATORS = ("check", "results_check")
_ITEM = re.compile(r"(- |[0-9]+\. )")
_FENCED = re.compile(r"```\w*\n(.*?)```", re.DOTALL)
_LINK = re.compile(r"\[([^\]]*)\]\([^)]*\)")
_EMPHASIS = re.compile(r"(?<![\w\\*])(\*{1,2})(?=[\w(])(.+?)(?<![\\ ])\1(?![\w*])", re.DOTALL)


def argument(claim: Claim) -> str:
    notation, docstrings = _docstrings(claim.check_file)
    sections = [_section(claim.proof_page, heading) for heading in claim.proof_sections]
    parts = [*sections, notation, *docstrings[claim.id]]
    return "\n\n".join(_unwrapped(part) for part in parts if part)


@cache
def _docstrings(file: str) -> tuple[str, dict[str, list[str]]]:
    """Return a module's docstring after its title, and by claim those of its checks. The module is not run."""
    module = ast.parse((PACKAGE.parent / file).read_text(encoding="utf-8"))
    by_claim = defaultdict(list)
    for function in module.body:
        if isinstance(function, ast.FunctionDef):
            for call in function.decorator_list:
                if isinstance(call, ast.Call) and ast.unparse(call.func) in _DECORATORS:
                    by_claim[ast.literal_eval(call.args[0])].append(ast.get_docstring(function) or "")
    return (ast.get_docstring(module) or "").partition("\n\n")[2], by_claim


def _section(page: str, heading: str) -> str:
    """Return one section of a page, without its Markdown."""
    text = (DOCS / page).read_text(encoding="utf-8")
    body = text.split(f"\n## {heading}\n")[1].partition("\n## ")[0]
    body = _FENCED.sub(lambda fenced: re.sub(r"(?m)^(?=.)", INDENT, fenced[1]), body)
    body = _EMPHASIS.sub(r"\2", _LINK.sub(r"\1", body))
    return f"{heading}\n{body}".replace("\\*", "*")


def _unwrapped(text: str) -> str:
    """Join the lines of each paragraph and of each item in a list."""
    lines: list[str] = []
    for line in text.strip("\n").splitlines():
        is_in_prose = bool(lines and lines[-1]) and not lines[-1].startswith(INDENT)
        if line and is_in_prose and not line.startswith(INDENT) and not _ITEM.match(line.lstrip()):
            lines[-1] += " " + line.strip()
        else:
            lines.append(line if line.startswith(INDENT) else line.strip())
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines))
