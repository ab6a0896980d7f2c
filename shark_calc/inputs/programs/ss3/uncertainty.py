"""The correlations of `covar.sso`, and the draws of the posterior files."""

from collections.abc import Callable
from functools import cache
from operator import itemgetter

import numpy as np
import pandas as pd

from shark_calc.inputs.programs.output import LINE
from shark_calc.inputs.programs.ss3.labels import known_label
from shark_calc.inputs.programs.ss3.text import SsoFile, to_number

_NOT_DRAWN = ("Bratio", "ForeCatch", "OFLCatch")
_ROUNDING = 1e-4
_COLUMNS = ("par?-j", "label-i", "label-j", "corr")
_OPENING_LINES = 9


def refuse_if_cut_short(text: SsoFile) -> None:
    """The line above the header ends in the number of quantities, and the last pair ends it."""
    if _has_no_variances(text):
        return
    if (header := _header(text)) is None:
        if text.last_line <= _OPENING_LINES:
            raise text.cut_short("before its first row")
        return
    size = to_number((text.lines[header - 1].split() or ["nan"])[-1])
    last = [*map(to_number, text.lines[text.last_line - 1].split()[:2])]
    if text.ends_within_a_line or (size > 0 and last != [size, size - 1]):
        of_how_many = f"{size:.0f} " if size > 0 else ""
        raise text.cut_short(f"before the last of its {of_how_many}quantities")


def correlations(text: SsoFile, quantities: pd.DataFrame) -> pd.DataFrame | None:
    """None if the file is that of another run than the `quantities`, which have SDs."""
    if _has_no_variances(text):
        return None
    sds, pairs = _drawn_rows(text)
    reported = quantities.set_index("label")["sd"].fillna(0)
    reported = reported[[label for label in reported.index if _drawn(label)]]
    own, its = reported.align(pd.Series(sds, dtype=float), fill_value=0)
    if not np.allclose(own, its.mask(own.eq(0) & its.isna(), 0), rtol=_ROUNDING, atol=1e-12):
        return None
    # That of a quantity with no variance is undefined.
    varies = its.index[its > 0]
    pairs = pairs[pairs["first"].isin(varies) & pairs["second"].isin(varies)]
    pairs = pairs.drop_duplicates(["first", "second"])
    if (is_bad := ~(pairs["correlation"].abs() <= 1 + _ROUNDING)).any():
        raise text.refusal("this row has no correlation from -1 to 1.", int(is_bad.idxmax()))
    if len(pairs) < len(varies) * (len(varies) - 1) // 2:
        raise text.refusal("it lacks the correlation of some pair of quantities.")
    return pairs


def _drawn_rows(text: SsoFile) -> tuple[dict[str, float], pd.DataFrame]:
    """The SDs and the pairs. It is too long a table to be read as the others are."""
    start = _header(text)
    header = [] if start is None else text.lines[start].lower().split()
    if start is None or (missing := [name for name in _COLUMNS if name not in header]):
        raise text.refusal(f"it has no column “{_COLUMNS[1] if start is None else missing[0]}”.")
    places = [*map(header.index, _COLUMNS)]
    cells, width = itemgetter(*places), max(places) + 1
    sds, rows, lines = {}, [], []
    for number, line in enumerate(text.lines[start + 1 :], start + 2):
        if "Der" not in line:
            continue
        if len(words := line.split()) < width:
            raise text.refusal("this row lacks a value.", number)
        kind, first, second, value = cells(words)
        first, second = _drawn(first), _drawn(second)
        if first and kind == "Std":
            sds[first] = to_number(value)
        elif first and second and kind == "Der" and first != second:
            rows.append((first, second, to_number(value)))
            lines.append(number)
    return sds, pd.DataFrame(rows, pd.Index(lines, name=LINE), ["first", "second", "correlation"])


def _header(text: SsoFile) -> int | None:
    return next((n for n, line in enumerate(text.lines) if "label-i" in line.lower()), None)


def _has_no_variances(text: SsoFile) -> bool:
    return text.lines[text.last_line - 1].lstrip().startswith("Variances")


@cache
def _drawn(label: str) -> str | None:
    known = known_label(label)
    return None if not known or known.startswith(_NOT_DRAWN) else known


def posterior_draws(text: SsoFile, label_of: Callable[[str], str | None]) -> pd.DataFrame:
    """The columns that `label_of` names. SS3 may write the estimate itself, as draw 0."""
    rows = {number: line.split() for number, line in enumerate(text.lines, 1) if line.strip()}
    header = next((rows[n] for n in rows if rows[n][0].lower() == "iter"), [])
    rows = {n: words for n, words in rows.items() if words[0].isdecimal() and int(words[0])}
    places = {label: n for n, word in reversed([*enumerate(header)]) if (label := label_of(word))}
    if not (rows and places):
        return pd.DataFrame()
    widest = max(*map(len, rows.values()), max(places.values()) + 1)
    if text.ends_within_a_line or len(rows[max(rows)]) < widest:
        raise text.cut_short("within a draw")
    if short := [n for n, words in rows.items() if len(words) < widest]:
        raise text.refusal("this draw has fewer values than there are columns.", short[0])
    places = dict(sorted(places.items(), key=lambda item: item[1]))
    return pd.DataFrame(
        {
            "draw": np.repeat(np.arange(len(rows)), len(places)),
            "label": [*places] * len(rows),
            "value": [to_number(words[n]) for words in rows.values() for n in places.values()],
        },
        pd.Index(np.repeat([*rows], len(places)), name=LINE),
    )
