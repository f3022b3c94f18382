"""Dividing one array of counts into the tables of its settings."""

import numpy as np

from artifact.errors import InputError
from artifact.experiments.reading.matrices import holds_square_tables
from artifact.experiments.reading.records import Tables
from artifact.povms.limits import MAX_SETTINGS, require_settings
from artifact.povms.operators import Array

_ORDERS = {"(x, y, a, b)": (0, 1, 2, 3), "(a, b, x, y)": (2, 3, 0, 1), "(x, a, y, b)": (0, 2, 1, 3)}
_GUESSED = ", which was guessed from the pattern of the counts"


def split_array(array: Array, outcomes: tuple[int, ...], is_matlab: bool) -> tuple[Tables, str]:
    """`outcomes` are Bob's in each setting, or for unbiased bases their dimension alone, or nothing."""
    if array.ndim == 3:
        return _split_stack(array, is_matlab)
    if array.ndim == 4:
        return _split_pairs(array, outcomes)
    if array.ndim != 2 or not holds_square_tables(array):
        raise InputError(f"the counts have shape {array.shape}, but each setting needs a square table")
    rows, columns = array.shape
    if rows == columns:
        return _split_full_table(array, outcomes)
    if rows > columns:
        return _diagonal(np.split(array, rows // columns)), "tables one below the other"
    return _diagonal(np.split(array, columns // rows, axis=1)), "tables side by side"


def _diagonal(tables: list[Array] | Array) -> Tables:
    require_settings(len(tables))
    return {(x, x): table for x, table in enumerate(tables)}


def _all_pairs(blocks: Array) -> Tables:
    require_settings(len(blocks))
    return {(x, y): blocks[x, y] for x, y in np.ndindex(blocks.shape[:2])}


def _split_stack(array: Array, is_matlab: bool) -> tuple[Tables, str]:
    stacks = {"axes (x, a, b)": array, "axes (a, b, x)": np.moveaxis(array, 2, 0)}
    fitting = [order for order, stack in stacks.items() if stack.shape[1] == stack.shape[2]]
    if not fitting:
        raise InputError(f"the counts have shape {array.shape}, and not (k, n, n) or (n, n, k)")
    if len(fitting) == 1:
        return _diagonal(stacks[fitting[0]]), fitting[0]
    # Across settings the counts are much alike, and across outcomes they are not.
    likelier = fitting[int(array.var(axis=2).sum() < array.var(axis=0).sum())]
    if is_matlab:  # where both orders are usual
        return _diagonal(stacks[likelier]), likelier + _GUESSED
    doubt = "" if likelier == fitting[0] else f"; if you saved {likelier}, this result is for the wrong tables"
    return _diagonal(array), fitting[0] + doubt


def _split_pairs(array: Array, outcomes: tuple[int, ...]) -> tuple[Tables, str]:
    views = {}
    for order, axes in _ORDERS.items():
        k, other_k, n, other_n = array.transpose(axes).shape
        fits_bob = outcomes in ((n,), (n,) * k) if outcomes else k <= n + 1
        if (k, n) == (other_k, other_n) and fits_bob:
            views[f"axes {order}"] = array.transpose(axes)
    if not views:
        raise InputError(f"the counts have shape {array.shape}, and not (k, k, n, n) for Bob's k and n")
    chosen = next(iter(views)) if len(views) == 1 else _clear_fit(views)
    if not chosen:
        raise InputError(f"ambiguous: the counts may have {' or '.join(views)}; give --dimension, or axes (x, a, b)")
    return _all_pairs(views[chosen]), chosen + (_GUESSED if len(views) > 1 else "")


def _split_full_table(table: Array, outcomes: tuple[int, ...]) -> tuple[Tables, str]:
    size, how = len(table), "the full table of all pairs of settings"
    if len(outcomes) == 1:
        outcomes *= max(1, size // outcomes[0])
    if outcomes:
        if size != sum(outcomes):
            raise InputError(f"a single {size}×{size} table is not the full table for {sum(outcomes)} outcomes of Bob")
        require_settings(len(outcomes))
        tables: Tables = {}
        cuts = np.cumsum(outcomes)[:-1]
        for x, strip in enumerate(np.split(table, cuts)):
            tables |= {(x, y): block for y, block in enumerate(np.split(strip, cuts, axis=1))}
        return tables, how
    views = {}
    for k in range(2, min(MAX_SETTINGS, size // 2) + 1):
        if size % k == 0 and k <= size // k + 1:
            views[str(k)] = table.reshape(k, size // k, k, size // k).swapaxes(1, 2)
    settings = _clear_fit(views)
    if not settings:
        raise InputError(
            f"a single {size}×{size} table: if it is one setting, give the tables of the others too; "
            "if it is the full table of all pairs of settings, give --dimension"
        )
    return _all_pairs(views[settings]), f"{how}, with a size of the blocks that was guessed from their pattern"


def _clear_fit(views: dict[str, Array]) -> str | None:
    """Return the view with axes (x, y, a, b) that looks like unbiased bases, if it does so far more than the rest."""
    misfits = {name: _misfit(blocks) for name, blocks in views.items()}
    best = min(misfits, key=misfits.__getitem__, default=None)
    rivals = [misfit for name, misfit in misfits.items() if name != best]
    return best if best and 2 * misfits[best] < min([1.0, *rivals]) else None


def _misfit(blocks: Array) -> float:
    """Return the share of the variance that one level for x = y and one for x ≠ y leave, beside the peaks at x = y."""
    is_same = np.eye(len(blocks), dtype=bool)
    same, across = blocks[is_same], blocks[~is_same].ravel()
    misses = np.sort(same)[..., :-1].ravel()
    if not (misses.size and across.size) or across.mean() <= max(misses.mean(), same.mean() / 2):
        return 1.0
    both = np.concatenate([misses, across])
    return float((misses.var() * misses.size + across.var() * across.size) / (both.var() * both.size))
