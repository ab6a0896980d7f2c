"""Sex and maturity as they are written: in words, in letters or in a laboratory's own codes."""

from collections.abc import Iterable

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.numerals import NO_VALUE, read_number
from shark_calc.inputs.specimen_settings import SpecimenTable

_UNKNOWN = "? u un und unk undetermined indeterminate unknown unsexed nd n.d. none"
_WORDS = {
    "sex": {"female": "f fem female females ♀", "male": "m male males ♂"},
    "mature": {
        "mature": "mature mat adult gravid pregnant yes y true",
        "immature": "immature imm immat juvenile juv subadult sub-adult neonate yoy no n false",
    },
}
_AS_IN_SCHEMA = {"female": "female", "male": "male", "mature": "1", "immature": "0"}
_CODES_SHOWN = 12


def code(text: str) -> str:
    """One spelling for the ways to write a code.

    >>> code("Adult"), code("2.0"), code("02")
    ('adult', '2', '2')
    """
    number = read_number(text, ".") or read_number(text, ",")
    return f"{float(number):.15g}" if number else " ".join(text.casefold().split())


def decoded(cells: pd.Series, name: str, table: SpecimenTable) -> pd.Series:
    """A column of the schema, with its words and codes as the schema writes them."""
    meanings = dict.fromkeys(map(code, ["", *NO_VALUE, *_UNKNOWN.split()]), "") | _meanings(
        name, table
    )
    meanings |= {code(c): "" for key, codes in table.no_value.items() if key == name for c in codes}
    read = {text: meanings.get(code(text)) for text in cells.unique()}
    if name in _WORDS and (strange := [text for text in read if read[text] is None]):
        line = int(cells.isin(strange).idxmax())
        raise InputError([_unknown_codes(name, strange, read, table.file, line)])
    return cells.map({text: text if value is None else value for text, value in read.items()})


def _meanings(name: str, table: SpecimenTable) -> dict[str, str]:
    words = _WORDS.get(name, {})
    stated = {code(c): meaning for meaning in words for c in getattr(table.codes, meaning)}
    usual = {word: meaning for meaning in words for word in words[meaning].split()}
    if name == "sex":  # The young are often too small to be sexed.
        usual |= dict.fromkeys(("juvenile", "immature"), "")
    if name == "mature" and not any(map(str.isdecimal, stated)):  # Or 1 may be the first stage.
        usual |= {"1": "mature", "0": "immature"}
    return {text: _AS_IN_SCHEMA.get(meaning, "") for text, meaning in (usual | stated).items()}


def _unknown_codes(
    name: str, strange: list[str], written: Iterable[str], file: str, line: int
) -> Problem:
    one, other = _WORDS[name]
    if name == "mature" and any(code(text).isdecimal() for text in strange):
        strange = [*{*strange, *(text for text in written if code(text) in ("0", "1"))}]
    shown = ", ".join(f'"{text}"' for text in sorted(strange)[:_CODES_SHOWN])
    if len(strange) > _CODES_SHOWN:
        shown += ", ..."
    subject = "sex" if name == "sex" else "maturity"
    return Problem(
        file,
        f"the {subject} that is meant by {shown} is not known.",
        f"Correct any slip, or list the codes on this table: `codes: {{{one}: [...], {other}: "
        f"[...]}}`. A code for an unknown {subject} goes in `no_value: {{{name}: [...]}}`.",
        line,
        name,
    )
