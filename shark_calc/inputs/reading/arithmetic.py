"""Relations between yearly series that their values reveal, whatever their names.

Each function takes a column for each series and a row for each year, with NaN for no value.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np
import pandas as pd

FEWEST_YEARS = 4
_THREE_FIGURES = 0.005  # The most that rounding to three significant figures changes a value.
_MISTYPED_SHARE = 0.2
_SEARCH_STEPS = 40_000
_MOST_FOR_TRIPLES = 12
_PROOF, _HINT = 1e-3, 0.1


@dataclass(frozen=True)
class Sum:
    """`is_proven` is false if the match could be chance."""

    parts: list[str]
    is_proven: bool


def rounding_step(values: pd.Series | np.ndarray) -> float:
    """The largest power of ten, up to 1000, of which every value is a multiple.

    >>> rounding_step(np.array([120, 30])), rounding_step(np.array([1.25, 3]))
    (10.0, 0.01)
    """
    known = np.asarray(values)[np.isfinite(values)]
    steps = (10.0**power for power in range(3, -9, -1))
    return next((s for s in steps if np.allclose(np.round(known / s) * s, known, 1e-12, 0)), 0.0)


def find_sums(values: pd.DataFrame) -> dict[str, Sum]:
    """The columns that are, but for rounding, the sum of two or more of the others."""
    names, table = list(values.columns), values.fillna(0).to_numpy(float)
    steps = np.array([rounding_step(column) for column in table.T])
    sums = {}
    for target, name in enumerate(names):
        rows = table[table[:, target] > 0]
        others = [i for i in range(len(names)) if i != target and rows[:, i].any()]
        for parts, log_tries in _candidates(rows, target, others, steps):
            chance = _log_chance(rows, target, parts, steps) + log_tries
            if chance < math.log(_HINT):
                # Fixed shares of one catch, such as 50%, 30% and 20%, add up by accident.
                is_split = target < max(parts) and _are_proportional(rows, target, parts, steps)
                is_proven = chance < math.log(_PROOF) and not is_split
                if is_proven or name not in sums:
                    sums[name] = Sum([names[i] for i in sorted(parts)], is_proven)
                if is_proven:
                    break
    return sums


def _candidates(
    rows: np.ndarray, target: int, others: list[int], steps: np.ndarray
) -> Iterator[tuple[list[int], float]]:
    """Sets of parts, the likeliest first, each with the log of the number of sets like it."""
    count = len(steps)
    if len(others) < 2:
        return
    yield others, math.log(count)
    total = rows[:, target]
    for side in ([i for i in others if i < target][::-1], [i for i in others if i > target]):
        gaps = np.abs(rows[:, side].sum(axis=0).cumsum() - total.sum())
        if len(side) > 1:
            yield side[: max(int(gaps.argmin()) + 1, 2)], 2 * math.log(count)
    slack = _tolerance(total, steps[target], steps[others])
    smaller = [i for i in others if (rows[:, i] <= total + slack).all()]
    smaller.sort(key=lambda i: -rows[:, i].sum())
    covered = rows[:, smaller].any(axis=1)
    columns, slack = rows[covered][:, smaller].T, slack[covered]
    left = np.cumsum(columns[::-1], axis=0)[::-1]
    waiting: list[tuple[int, list[int], np.ndarray]] = [(0, [], total[covered])]
    for _ in range(_SEARCH_STEPS // count):
        if not waiting:
            return
        position, parts, rest = waiting.pop()
        if position == len(smaller):
            if len(parts) > 1 and (rest <= slack).all():
                yield parts, math.log(count) + len(smaller) * math.log(2)
        elif (left[position] >= rest - slack).all():
            waiting.append((position + 1, parts, rest))
            if ((less := rest - columns[position]) >= -slack).all():
                waiting.append((position + 1, [*parts, smaller[position]], less))


def _tolerance(total: np.ndarray, step: float, part_steps: np.ndarray) -> np.ndarray:
    return (step + np.minimum(part_steps, 1).sum()) / 2 + _THREE_FIGURES * total


def _matching(rows: np.ndarray, target: int, parts: list[int], steps: np.ndarray) -> np.ndarray:
    total, added = rows[:, target], rows[:, parts].sum(axis=1)
    return (added > 0) & (np.abs(total - added) <= _tolerance(total, steps[target], steps[parts]))


def _log_chance(rows: np.ndarray, target: int, parts: list[int], steps: np.ndarray) -> float:
    """A rough log probability that unrelated series would add up as nearly as these do."""
    matched = rows[_matching(rows, target, parts, steps)]
    reported = int(rows[:, parts].any(axis=1).sum())
    misses = reported - len(matched)
    if not len(matched) or misses > _MISTYPED_SHARE * reported:
        return 0.0
    matched = np.unique(matched[:, [target, *parts]], axis=0)
    total, pieces = matched[:, 0], matched[:, 1:]
    gaps = total - pieces.sum(axis=1)
    # Beside two equal fleets, a third that is too small to matter proves nothing.
    gaps_without = np.abs(gaps[:, None] + pieces).mean(axis=0)
    if (gaps_without > 2 * np.abs(gaps).mean() + 1e-9 * total.mean()).sum() < 2:
        return 0.0
    window = 2 * np.abs(gaps) + steps[[target, *parts]].min() + 1e-9 * total
    return float(np.log(np.minimum(window / (total / 2), 1)).sum() + misses * math.log(reported))


def _are_proportional(rows: np.ndarray, target: int, parts: list[int], steps: np.ndarray) -> bool:
    rows = rows[_matching(rows, target, parts, steps)]
    total, pieces = rows[:, [target]], rows[:, parts]
    expected = total * pieces.sum(axis=0) / total.sum()
    return bool((np.abs(pieces - expected) <= _tolerance(total, steps[target], steps[parts])).all())


def agrees(written: pd.Series, computed: pd.Series, slack: pd.Series | float = 0.0) -> bool:
    """Whether `written` is `computed` but for rounding, in enough different values to tell."""
    known = np.isfinite(written) & np.isfinite(computed)
    if written[known].nunique() < FEWEST_YEARS:
        return False
    tolerance = min(rounding_step(written), 1) / 2 + _THREE_FIGURES * written.abs() + slack
    return bool(((written - computed).abs() <= tolerance)[known].all())


def is_multiple(one: pd.Series, other: pd.Series, factor: float) -> bool:
    """Whether `one` is `other` times the factor, but for the rounding of both."""
    return agrees(one, factor * other, factor * min(rounding_step(other), 1) / 2)


def is_over_twice(one: pd.Series, other: pd.Series) -> bool:
    """Whether `one` is over twice `other`, in the years that have both."""
    known = (one > 0) & (other > 0)
    return bool(one[known].sum() > 2 * other[known].sum())


def widen_together(low_mid_high: pd.DataFrame) -> bool:
    """Whether the gaps below and above a series grow and shrink as one, as those to its limits do.

    Between three unrelated series, a rise of the middle one widens one gap and narrows the other.
    """
    low, mid, high = low_mid_high.dropna().to_numpy().T
    if len(mid) <= FEWEST_YEARS or mid.min() <= 0:
        return False
    gaps = np.array([1 - low / mid, high / mid - 1])
    return bool(gaps.std(axis=1).min() > 0.01 and np.corrcoef(gaps)[0, 1] > 0.8)


def running_totals(values: pd.DataFrame) -> Iterator[tuple[str, str]]:
    """Each column that accumulates another, or all the others, and what it accumulates."""
    for name, column in values.items():
        if column.dropna().is_monotonic_increasing:
            others = values.drop(columns=name).fillna(0)
            sources = {**dict(others.items()), "the others": others.sum(axis=1)}
            for source, yearly in sources.items():
                if (yearly > 0).sum() >= FEWEST_YEARS and agrees(column, yearly.cumsum()):
                    yield str(name), str(source)
                    break


def shares(values: pd.DataFrame) -> Iterator[str]:
    """The columns that give another as a share, or a percentage, of the larger columns' sum."""
    if len(values.columns) > _MOST_FOR_TRIPLES:
        return
    small = [name for name, column in values.items() if column.max() <= 100]
    for name in small:
        for amounts in (values.drop(columns=name), values.drop(columns=small)):
            fractions = amounts.div(amounts.sum(axis=1), axis=0)
            if any(
                agrees(values[name], k * part) for _, part in fractions.items() for k in (1, 100)
            ):
                yield str(name)
                break


def products(values: pd.DataFrame) -> Iterator[tuple[str, str, str]]:
    """Columns a, b and c with a = b c times a power of ten, as are catch, effort and catch rate."""
    varied = [str(name) for name, column in values.items() if column.nunique() >= FEWEST_YEARS]
    if len(varied) > _MOST_FOR_TRIPLES:
        return
    positive = values[varied].where(values[varied] > 0)
    errors = (positive**-1 * [min(rounding_step(positive[n]), 1) / 2 for n in varied]).clip(0, 0.03)
    for b, c in combinations(varied, 2):
        product = positive[b] * positive[c]
        for a in (name for name in varied if name not in (b, c)):
            ratio = (positive[a] / product).dropna()
            if len(ratio) > FEWEST_YEARS and ratio.max() < 1.2 * ratio.min():
                scaled = product * 10.0 ** round(math.log10(ratio.median()))
                if agrees(positive[a], scaled, scaled * (errors[b] + errors[c])):
                    yield a, b, c


def brackets(values: pd.DataFrame) -> Iterator[tuple[str, str, str, bool]]:
    """Columns that lie below and above a third in the same years, and move with it as limits do.

    Gives the lower, the middle and the upper, and whether they are symmetric on some scale.
    """
    by_years: dict[bytes, list[str]] = {}
    for name, column in values.items():
        by_years.setdefault(column.notna().to_numpy().tobytes(), []).append(str(name))
    for names in by_years.values():
        columns = {name: values[name].dropna().to_numpy() for name in names}
        steps = {name: min(rounding_step(column), 1) for name, column in columns.items()}
        # Limits stand near their estimate in a file, which keeps this search short.
        for position, middle in enumerate(names):
            near = [name for name in names[max(position - 5, 0) : position + 6] if name != middle]
            mid = columns[middle]
            if len(set(mid)) < FEWEST_YEARS or mid.min() <= 0:
                continue
            for lower, upper in permutations(near, 2):
                low, high = columns[lower], columns[upper]
                if not ((low < mid) & (mid < high)).all() or np.median(high / mid) > 4:
                    continue
                step = max(steps[name] for name in (lower, middle, upper))
                if _is_symmetric(low, mid, high, step):
                    yield lower, middle, upper, True
                elif len(mid) > FEWEST_YEARS and _move_together(low, mid, high):
                    yield lower, middle, upper, False


def _is_symmetric(low: np.ndarray, mid: np.ndarray, high: np.ndarray, step: float) -> bool:
    if step > 0.05 * np.median(mid):  # Rounded so coarsely that anything would pass.
        return False
    slack = step + _THREE_FIGURES * mid
    if (np.abs((low + high) / 2 - mid) <= slack).all():
        return True
    return low.min() > 0 and bool((np.abs(np.sqrt(low * high) - mid) <= slack * mid / low).all())


def _move_together(low: np.ndarray, mid: np.ndarray, high: np.ndarray) -> bool:
    if not np.ptp(low) or not np.ptp(high) or np.median(low / mid) < 0.25:
        return False
    return bool(np.corrcoef([mid, low, high])[0].min() > 0.9)
