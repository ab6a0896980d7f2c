"""The correlations of `covar.sso`, and the draws of the posterior files."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from shark_calc.inputs.programs.output import LINE
from shark_calc.inputs.programs.ss3.labels import known_label
from shark_calc.inputs.programs.ss3.text import SsoFile, to_number

_NOT_DRAWN = ("Bratio", "ForeCatch", "OFLCatch")
_ROUNDING = 1e-4


def correlations(text: SsoFile, quantities: pd.DataFrame) -> pd.DataFrame | None:
    """Empty if the run has no Hessian, and None if the file is that of another run."""
    start = next((n for n, line in enumerate(text.lines) if line.startswith("active-i")), None)
    if start is None or not text.lines[text.last_line - 1][:1].isdecimal():
        return pd.DataFrame()
    _refuse_if_cut_short(text, start)
    sds, rows, lines = {}, [], []
    for number, line in enumerate(text.lines[start + 1 :], start + 2):
        if " Der " not in line:
            continue
        if len(words := line.split()) < 9:
            raise text.refusal("this row lacks a value.", number)
        first, second = _drawn(words[6]), _drawn(words[7])
        if first and words[5] == "Std":
            sds[first] = to_number(words[8])
        elif first and second and words[5] == "Der" and first != second:
            rows.append((first, second, to_number(words[8])))
            lines.append(number)
    reported = quantities.set_index("label")["sd"].fillna(0).reindex([*sds])
    if not (sds and np.allclose(reported, [*sds.values()], rtol=_ROUNDING, atol=1e-12)):
        return None
    table = pd.DataFrame(rows, pd.Index(lines, name=LINE), ["first", "second", "correlation"])
    # That of a quantity with no variance is undefined.
    varies = [label for label, sd in sds.items() if sd > 0]
    table = table[table["first"].isin(varies) & table["second"].isin(varies)]
    return table.drop_duplicates(["first", "second"])


def _drawn(label: str) -> str | None:
    known = known_label(label)
    return None if not known or known.startswith(_NOT_DRAWN) else known


def _refuse_if_cut_short(text: SsoFile, header: int) -> None:
    """The line above the header ends in the number of quantities, and the last pair ends it."""
    size = to_number((text.lines[header - 1].split() or ["nan"])[-1])
    last = [*map(to_number, text.lines[text.last_line - 1].split()[:2])]
    if text.ends_within_a_line or (size > 0 and last != [size, size - 1]):
        raise text.cut_short(f"before the last of its {size:.0f} quantities")


def posterior_draws(text: SsoFile, label_of: Callable[[str], str | None]) -> pd.DataFrame:
    """The columns that `label_of` names. SS3 may write the estimate itself, as draw 0."""
    rows = {number: line.split() for number, line in enumerate(text.lines, 1) if line.strip()}
    header = next((rows[n] for n in rows if rows[n][0].lower() == "iter"), [])
    rows = {n: words for n, words in rows.items() if words[0].isdecimal() and int(words[0])}
    places = {label: n for n, word in reversed([*enumerate(header)]) if (label := label_of(word))}
    if not (rows and places):
        return pd.DataFrame()
    widest = max(map(len, rows.values()))
    if text.ends_within_a_line or len(rows[max(rows)]) < widest:
        raise text.cut_short("within a draw")
    if short := [n for n, words in rows.items() if len(words) < max(widest, *places.values())]:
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
