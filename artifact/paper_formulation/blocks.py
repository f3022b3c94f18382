"""Block diagonalising an invariant Gram matrix over Q.

The invariant sums of squares are Σ_blocks Σ_ij X_ij · mean(v_i* v_j) with X ⪰ 0, where the mean is over the group.
There is one block for each irreducible representation in the words, and its v_i are a basis of the image of that
representation's Young symmetriser. A block's size is therefore the multiplicity, as in the paper.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from flint import fmpq

from artifact.algebra.linear import independent_rows
from artifact.paper_formulation.words import Alphabet, Word, multiply
from artifact.paper_formulation.young import symmetrisers


@dataclass(frozen=True)
class Block:
    dimension: int
    """Of the representation."""
    row_orbits: dict[Word, list[Word]]
    """The orbit of each word under the row group R."""
    vectors: dict[Word, Mapping[Word, int]]
    """v = C·(the sum of an orbit of R), by the first word of that orbit."""

    @property
    def size(self) -> int:
        return len(self.vectors)

    def products(self) -> Iterator[tuple[int, int, Word, fmpq]]:
        """Yield (i, j, word, coefficient) for i ≤ j: terms with the same group mean as v_i* v_j, for v of about norm 1.

        The mean is invariant, so C and R can be moved from v_i to v_j. One word of v_i then stands for all of them.
        """
        seeds = list(self.vectors)
        means = [self._row_mean(vector) for vector in self.vectors.values()]
        sizes = [len(self.row_orbits[seed]) for seed in seeds]
        squared_norms = [size * mean[seed] for seed, size, mean in zip(seeds, sizes, means, strict=True)]
        scales = [fmpq(1, 2 ** (norm.floor().bit_length() // 2)) for norm in squared_norms]
        for j, mean in enumerate(means):
            for i, seed in enumerate(seeds[: j + 1]):
                weight = sizes[i] * scales[i] * scales[j]
                for word, coefficient in mean.items():
                    if (product := multiply(seed[::-1], word)) is not None:
                        yield i, j, product, weight * coefficient

    def _row_mean(self, vector: Mapping[Word, int]) -> dict[Word, fmpq]:
        means: dict[Word, fmpq] = defaultdict(fmpq)
        for word, coefficient in vector.items():
            means[self.row_orbits[word][0]] += fmpq(coefficient, len(self.row_orbits[word]))
        return {word: mean for first, mean in means.items() if mean for word in self.row_orbits[first]}


def gram_blocks(alphabet: Alphabet, level: int) -> list[Block]:
    """Return the blocks of the Gram matrix on the words of length at most `level`, largest first."""
    representatives = {word: alphabet.representative(word) for word in alphabet.words(level)}
    blocks = []
    for symmetriser in symmetrisers(alphabet, level):
        # R joins two words exactly when the whole group does and their letters lie in the same rows.
        orbits = defaultdict(list)
        for word, representative in representatives.items():
            orbits[representative, tuple(symmetriser.rows[letter] for letter in word)].append(word)
        images = [(orbit[0], symmetriser.antisymmetrise(dict.fromkeys(orbit, 1))) for orbit in orbits.values()]
        if basis := independent_rows([vector for _, vector in images]):
            row_orbits = {word: orbit for orbit in orbits.values() for word in orbit}
            blocks.append(Block(symmetriser.dimension, row_orbits, dict(images[index] for index in basis)))
    return sorted(blocks, key=lambda block: -block.size)
