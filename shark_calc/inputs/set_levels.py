"""Levels of a factor that are mistyped, or too rare to be trusted.

The yearly means weight all levels equally, so a level of one set counts as much as any other.
"""

import math
import re
import unicodedata
from collections.abc import Iterator
from difflib import get_close_matches
from os.path import commonprefix

import pandas as pd

from shark_calc.inputs.reading.headers import plain, spaced_lower_case
from shark_calc.inputs.set_warnings import SetWarning, in_rows, value_counts

Counts = dict[str, int]
# Among more levels, such as vessels, names are often alike, and no one level weighs much.
_FEW_LEVELS = 30
_MOST_COMPARED = 300
_LESS_COMMON, _RARE = 5, 20  # Times fewer sets than the level that it resembles.
_OVERWEIGHT = 20  # A level's weight in the yearly means, over its share of the sets.
_TOLERABLE_SHIFT = 0.05  # Of the log index, by one level's error, if a set's own SD is 1.
_SHORTEST_WORD = 5  # One letter often tells shorter words and codes apart: sand, land; NE, NW.
_CALENDAR = {"month": 12, "quarter": 4}


def level_warnings(
    name: str, levels: pd.Series, caught: pd.Series, is_random: bool
) -> Iterator[SetWarning]:
    """At most one warning for each level: the first that applies. `caught` marks positive sets."""
    counts = value_counts(levels)
    finders = [_respelt(counts)]
    if not is_random:
        weighted = set(map(str, levels[caught].unique()))  # The means leave the others out.
        finders += [_outside_calendar(name, counts), _misspelt(counts), _rare(counts, weighted)]
    warnings: dict[str, SetWarning] = {}
    for finder in finders:
        for warning in finder:
            warnings.setdefault(warning.value, warning)
    yield from warnings.values()


def _respelt(counts: Counts) -> Iterator[SetWarning]:
    """Levels that differ only in case, accents or spacing, or in how a number is written."""
    commonest: dict[str, str] = {}
    for level in counts:
        key = _normalized(level)
        if (twin := commonest.setdefault(key, level)) != level:
            is_word = sum(map(str.isalpha, key)) > 2 and not re.search(r"\d", key[:-3])
            is_typo = (is_word or key.isdecimal()) and len(counts) <= _FEW_LEVELS
            yield _resembling(level, twin, counts, is_typo)


def _normalized(level: str) -> str:
    """
    >>> [_normalized(level) for level in ("Baía_Norte.", "Area 1", "07", "7.0", "1-11", "-1")]
    ['baianorte', 'area1', '7', '7', '1-11', '-1']
    """
    if whole := re.fullmatch(r"0*(\d+)(\.0+)?", level):
        return whole[1]
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", level.casefold()))
    return re.sub(r"(?<=[^\W\d_])[ _.-]+(?=\w)|(?<=\w)[ _.]+$| (?!\d)", "", text)


def _misspelt(counts: Counts) -> Iterator[SetWarning]:
    if len(counts) > _MOST_COMPARED:
        return
    for level, count in counts.items():
        for twin in (twin for twin, sets in counts.items() if sets >= _LESS_COMMON * count):
            if _is_one_keystroke(level, twin):
                # Different words often differ only at an end: inshore, onshore; Maria, Marie.
                ends = level.casefold(), twin.casefold()
                is_inside = len(level) != len(twin) or all(
                    ends[0][i] == ends[1][i] for i in (0, -1)
                )
                is_inside |= sorted(ends[0]) == sorted(ends[1])
                is_rare = counts[twin] >= _RARE * count and len(counts) <= _FEW_LEVELS
                yield _resembling(level, twin, counts, is_inside and is_rare)
                break


def _is_one_keystroke(level: str, twin: str) -> bool:
    """Whether one long word of `twin` has a letter lost, added, changed or swapped with the next.

    >>> [_is_one_keystroke(level, "Area North") for level in ("Area Nroth", "Area South")]
    [True, False]
    >>> _is_one_keystroke("Zone II", "Zone III"), _is_one_keystroke("Sector1", "Sector2")
    (False, False)
    """
    words = [_words(level), _words(twin)]
    if len(words[0]) != len(words[1]):
        return False
    differing = [(typed, meant) for typed, meant in zip(*words, strict=True) if typed != meant]
    if len(differing) != 1:
        return False
    typed, meant = differing[0]
    if len(meant) < _SHORTEST_WORD or re.fullmatch(r"\d+|[ivx]+", meant):
        return False
    start = len(commonprefix([typed, meant]))  # noqa: RUF071
    typed, meant = typed[start:], meant[start:]
    is_swap = typed[:2] == meant[1::-1] and typed[2:] == meant[2:]
    return is_swap or meant[1:] in (typed, typed[1:]) or typed[1:] == meant


def _words(level: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+|[^\w\s]", spaced_lower_case(level))


def _resembling(level: str, twin: str, counts: Counts, is_typo: bool) -> SetWarning:
    message = (
        f'"{level}" ({in_rows(counts[level])}) resembles "{twin}" ({in_rows(counts[twin])}), '
        "but would be a level of its own."
    )
    return SetWarning(level, message, "If they are one level, spell them alike.", is_typo)


def _outside_calendar(name: str, counts: Counts) -> Iterator[SetWarning]:
    if not (last := _CALENDAR.get(plain(name))):
        return
    valid = {str(number) for number in range(1, last + 1)}
    strays = [level for level in counts if _normalized(level) not in valid]
    stray_sets, sets = sum(counts[level] for level in strays), sum(counts.values())
    # Where many rows are outside, the column counts otherwise: from 0, or through two years.
    if stray_sets * _RARE > sets:
        return
    for level in strays:
        message = f'"{level}" ({in_rows(counts[level])}) is not a {plain(name)} from 1 to {last}.'
        is_typo = counts[level] * len(counts) * _LESS_COMMON <= sets
        yield SetWarning(level, message, "Correct it, or empty the cell if it is unknown.", is_typo)


def _rare(counts: Counts, weighted: set[str]) -> Iterator[SetWarning]:
    sets, weight = sum(counts.values()), 1 / len(counts)
    common = [level for level, count in counts.items() if count / sets * _OVERWEIGHT > weight]
    rare = sorted(weighted.intersection(counts).difference(common), key=lambda x: (counts[x], x))
    # The errors of several rare levels add up, though each alone may be harmless.
    if weight * math.sqrt(sum(1 / counts[level] for level in rare)) < _TOLERABLE_SHIFT:
        return
    names = [level for level in common[:_MOST_COMPARED] if not re.search(r"\d", level)]
    for level in rare:
        message = (
            f'"{level}" is in only {counts[level]} of {sets:,} rows, but as one of {len(counts)} '
            f"levels it has {100 * weight:.2g}% of the weight in every year's index."
        )
        remedy = "Correct it, merge it with a like level, or remove its rows."
        if twins := get_close_matches(level, names, n=1, cutoff=0.75):
            remedy = f'It resembles "{twins[0]}". {remedy}'
        yield SetWarning(level, message, remedy)
