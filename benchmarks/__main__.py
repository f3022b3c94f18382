"""Print the tables of docs/performance.md."""

import argparse
import importlib

from benchmarks.commits import OPTIONS, baseline, chosen_commit

_USUAL = ["hierarchy", "certificates", "reproduction", "robustness", "reader"]
_ON_REQUEST = ["level5"]


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__, parents=[OPTIONS])
    choices = f"some of {', '.join(_USUAL)}, which are the default, and {', '.join(_ON_REQUEST)}"
    parser.add_argument("names", nargs="*", default=_USUAL, metavar="NAME", help=choices)
    names = parser.parse_intermixed_args().names
    for name in names:
        if name not in _USUAL + _ON_REQUEST:
            parser.error(f"there is no benchmark {name}; choose {choices}")
    if chosen_commit():
        baseline()  # a wrong commit should fail before any long work
    for name in names:
        importlib.import_module(f"benchmarks.{name}").run()


if __name__ == "__main__":
    main()
