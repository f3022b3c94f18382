"""Usage: python check.py FILE...

Prints one line for each certificate or dual point: VERIFIED and the theorem that it proves, or REJECTED and why.
The status is 0 if all are verified and 1 if not.
docs/certificates.md has the format. docs/soundness.md proves that the verdict can be trusted, and says in which order
to read these files.
"""

import re
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parent))  # python -I leaves it out

from bound import check_bound  # noqa: E402
from dual import check_dual_point  # noqa: E402
from limits import Rejected, require, work  # noqa: E402
from no_go import check_no_go  # noqa: E402
from syntax import load  # noqa: E402

FORMATS = {"kfold-certificate/1": check_bound, "kfold-dual-point/2": check_dual_point, "kfold-no-go/1": check_no_go}


def theorem(path: str) -> str:
    """What the file proves. Raises Rejected if that is nothing."""
    work.steps = 0
    certificate = load(path)
    name = certificate.get("format") if isinstance(certificate, dict) else None
    require(isinstance(name, str) and name in FORMATS, f"the format is not {' or '.join(FORMATS)}")
    return FORMATS[str(name)](certificate)


def shown(path: str) -> str:
    """The path in ASCII on one line, quoted if it could pass for prose, and with no verdict in it."""
    name = path if re.fullmatch(r"[A-Za-z0-9_./+-]+", path) else ascii(path)
    return re.sub("VERIFIED|REJECTED", lambda word: f"\\x{ord(word[0][0]):x}{word[0][1:]}", name)


def main(paths: list[str]) -> int:
    if not paths:
        print(__doc__, file=sys.stderr, end="")
        return 2
    status = 0
    for path in paths:
        try:
            line = f"VERIFIED {shown(path)}: {theorem(path)}"
        except Rejected as reason:
            line, status = f"REJECTED {shown(path)}: {reason}", 1
        except Exception as error:  # memory may run out, say; the other files still get their verdicts
            line, status = f"REJECTED {shown(path)}: the checker failed with {type(error).__name__}", 1
        print(line, flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
