"""The process that turns a .mat file into a .npy one, since SciPy's reader can crash on a damaged file.

Usage: python matlab.py MAX_ENTRIES < M.mat > M.npy. A refusal goes to stderr, with the status 2.
"""

import io
import math
import sys

import numpy as np

REFUSED = 2


def main(max_entries: str) -> str | None:
    """Write the one variable of shape (d, d, n, k) with the shape (k, n, d, d), or return why not."""
    from scipy.io import matlab

    file = io.BytesIO(sys.stdin.buffer.read())
    if matlab.matfile_version(file)[0] == 2:
        return "MATLAB's -v7.3 format is not read; save with -v7"
    shapes = {
        name: shape
        for name, shape, kind in matlab.whosmat(file)
        if len(shape) == 4 and shape[0] == shape[1] and kind not in ("cell", "struct", "char", "object")
    }
    if not shapes:
        return "no variable has the layout (d, d, n, k)"
    if len(shapes) > 1:
        return f"ambiguous: the variables {', '.join(shapes)[:80]} all have the layout (d, d, n, k)"
    ((name, shape),) = shapes.items()
    if math.prod(map(int, shape)) > int(max_entries):
        return f"too large: {name} has shape {shape}, over the limit of {int(max_entries):,} entries"
    converted = io.BytesIO()
    np.save(converted, matlab.loadmat(file, variable_names=[name])[name].transpose(3, 2, 0, 1), allow_pickle=False)
    sys.stdout.buffer.write(converted.getbuffer())
    return None


if __name__ == "__main__" and (refusal := main(*sys.argv[1:])):
    print(refusal, file=sys.stderr)
    sys.exit(REFUSED)
