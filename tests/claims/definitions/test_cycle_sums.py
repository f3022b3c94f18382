from artifact.claims.definitions.rank_one import cycle_sum


def test_a_cycle_sum_has_one_term_for_each_cycle():
    assert [cycle_sum(lambda x, y: 2, range(size)) for size in (1, 2, 3, 4)] == [2, 4, 2 * 8, 6 * 16]
