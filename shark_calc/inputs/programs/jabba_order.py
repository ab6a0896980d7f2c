"""The order in which JAGS made the draws that JABBA saved.

R2jags shuffles the draws of all chains together, and JABBA keeps only the shuffled ones. Any test
of convergence passes on those, JABBA's own included. But `fit_jabba` first calls `set.seed`, so
with its default seed the shuffle can be made again, and undone. How many random numbers went on
starting values is not recorded. Each likely count is tried, and the right one shows itself: under
it alone do neighbouring draws resemble each other.
"""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray, IntArray

DEFAULT_SEED = 123
# In standard errors of a lag-one autocorrelation. Chance exceeds it once in a billion tries.
_LEAST_EVIDENCE = 6
# Called within the call to `fit_jabba`, `build_jabba` first uses 2,000 for each lognormal prior.
_USED_BY_BUILD = (0, 6000, 4000, 8000)
_OTHER_STARTS = 20  # For a chain's K, r, psi, process error and seed, with room for rejections.
_STATE_WORDS = 624


def chain_order(draws: FloatArray, chains: int, vector_starts: int) -> IntArray | None:
    """The rows of `draws` [draw, parameter] chain by chain, or None if that cannot be told.

    `vector_starts` is the number of catchabilities and variances that a chain is started with.
    """
    size = len(draws)
    moving = draws[:, np.ptp(draws, axis=0) > 0]
    if not moving.size or size % chains:
        return None
    ranks = pd.DataFrame(moving).rank().to_numpy()
    scores = (ranks - ranks.mean(axis=0)) / ranks.std(axis=0)

    def evidence(order: IntArray) -> float:
        ordered = scores[order]
        return float((ordered[1:] * ordered[:-1]).sum(axis=0).max() / np.sqrt(size))

    if evidence(as_saved := np.arange(size)) > _LEAST_EVIDENCE:
        return as_saved
    counts = range(chains * vector_starts, chains * (vector_starts + _OTHER_STARTS))
    # An index takes under two tries on average, and a try at most two words.
    words = r_random_words(DEFAULT_SEED, max(_USED_BY_BUILD) + counts.stop + 5 * size + 1000)
    for used in _USED_BY_BUILD:
        orders = (np.argsort(r_shuffle(size, words[used + count :])) for count in counts)
        if evidence(best := max(orders, key=evidence)) > _LEAST_EVIDENCE:
            return best
    return None


def r_random_words(seed: int, count: int) -> list[int]:
    """The top 16 bits of each of R's first `count` uniform numbers after `set.seed(seed)`."""
    scrambled = []
    for _ in range(51 + _STATE_WORDS):
        scrambled.append(seed := (69069 * seed + 1) % 2**32)
    twister = np.random.MT19937()
    key = np.array(scrambled[-_STATE_WORDS:], dtype=np.uint32)
    twister.state = {"bit_generator": "MT19937", "state": {"key": key, "pos": _STATE_WORDS}}
    return np.asarray(twister.random_raw(count) >> 16).tolist()


def r_shuffle(size: int, words: Iterable[int]) -> list[int]:
    """R's `sample(size)` since version 3.6, counted from 0."""
    stream: Iterator[int] = iter(words)
    pool, shuffled = list(range(size)), []
    for left in range(size, 0, -1):
        bits = (left - 1).bit_length()
        mask, pick = (1 << bits) - 1, left
        while pick >= left:
            pick = (next(stream) if bits < 16 else next(stream) << 16 | next(stream)) & mask
        shuffled.append(pool[pick])
        pool[pick] = pool[left - 1]
    return shuffled
