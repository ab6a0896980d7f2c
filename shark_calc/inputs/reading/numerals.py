"""Numbers as people write them: 4,963 or 4.963,5 or 4 963, and the marks for "no value"."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from statistics import median

import numpy as np
import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.layout import Sheet

NO_VALUE = frozenset(
    ["-", "--", "–", "—", ".", "NA", "na", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null"]
)
_FORMS = {
    decimal: re.compile(
        rf"[-+]?([1-9]\d{{0,2}}([{group} '’])\d{{3}}(\2\d{{3}})*|\d*)"
        rf"([{decimal}]\d*)?([eE][-+]?\d+)?"
    )
    for decimal, group in (".,", ",.")
}
# A plain number that cannot be read as thousands, unlike 4.963.
_POINT_DECIMAL = re.compile(r"-?(?![1-9]\d{0,2}\.\d{3}$)\d+\.\d+", re.ASCII)


def read_number(text: str, decimal: str) -> str | None:
    """The number in Python's notation, or None if `text` is not one under this decimal mark.

    >>> read_number("4,963", "."), read_number("4,963", ","), read_number("0,5", ".")
    ('4963', '4.963', None)
    """
    if not text.isascii():
        # Only widths and spaces are folded: a footnote's superscript must not become a digit.
        text = "".join(
            unicodedata.normalize("NFKC", c) if c.isspace() or "！" <= c <= "～" else c
            for c in text
        )
        text = text.replace("−", "-")
    if not _FORMS[decimal].fullmatch(text) or not re.match(r"[-+]?[.,]?\d", text):
        return None
    return re.sub(rf"[^\d{decimal}eE+-]", "", text).replace(decimal, ".")


def as_numbers(text: pd.Series) -> pd.Series:
    """NaN where a cell is empty or is not a number. Each distinct cell is read once."""
    codes, distinct = pd.factorize(text)
    cells = np.asarray(distinct, dtype=object)
    numbers = pd.to_numeric(cells, errors="coerce").astype(float)
    finite = np.isfinite(numbers)
    with suppress(ValueError):  # pandas drops the last digits of a long number; Python does not.
        numbers[finite] = cells[finite].astype(float)
    return pd.Series(np.append(numbers, np.nan)[codes], text.index)


def with_plain_numbers(
    sheet: Sheet, numeric: Collection[str], open_ended: Collection[str], decimal: str | None
) -> Sheet:
    """Rewrite the `numeric` columns, and those of the `open_ended` ones that hold only numbers."""
    cells = sheet.cells.copy()
    texts = {name: _telling(cells[name].unique()) for name in (*numeric, *open_ended)}
    counted = [
        *numeric,
        *(
            name
            for name in open_ended
            if any(all(read_number(t, mark) for t in texts[name] - NO_VALUE) for mark in _FORMS)
        ),
    ]
    decimal = decimal or _decimal_mark(sheet, {name: texts[name] for name in counted})
    for name, written in texts.items():
        numbers = {t: read_number(t, decimal) for t in written} if name in counted else {}
        if wrong := [t for t, n in numbers.items() if not n and read_number(t, ".")]:
            message = f'"{wrong[0]}" has a decimal point, but this table has decimal commas.'
            raise _at(sheet, name, wrong[0], message, "Use one decimal mark throughout.")
        changes = {text: number for text, number in numbers.items() if number and number != text}
        if changes := changes | dict.fromkeys(written & NO_VALUE, ""):
            cells[name] = [changes.get(text, text) for text in cells[name].tolist()]
    return replace(sheet, cells=cells)


def doubtful_points(sheet: Sheet, columns: Collection[str]) -> Iterator[str]:
    """A warning if every number with a point, such as 1.032, could as well be in thousands."""
    pointed = [text for name in columns for text in sheet.cells[name] if "." in text.strip(".")]
    if (
        sheet.delimiter in ("\t", "|", " ")
        and pointed
        and all(read_number(t, ",") for t in pointed)
    ):
        yield (
            f'{sheet.file}: "{pointed[0]}" is read with a decimal point. If the point marks '
            'thousands, state `decimal: ","` for this table; if not, `decimal: "."`.'
        )


def _telling(texts: Iterable[str]) -> set[str]:
    """The texts that may need rewriting or that show the decimal mark.

    Whole numbers do neither, and one plain decimal stands for a column's million others.
    """
    rest = {text for text in texts if text and not (text.isdecimal() and text.isascii())}
    decimals = set(filter(_POINT_DECIMAL.fullmatch, rest))
    return (rest - decimals) | ({min(decimals)} if decimals else set())


def _decimal_mark(sheet: Sheet, texts: dict[str, set[str]]) -> str:
    """The mark that the table's own numbers prove, or else that its delimiter implies."""
    proofs: dict[str, tuple[str, str]] = {}
    ambiguous = []
    for name, written in texts.items():
        for text in sorted(text for text in written if "," in text or "." in text):
            marks = [mark for mark in _FORMS if read_number(text, mark)]
            if len(marks) == 1:
                proofs.setdefault(marks[0], (name, text))
            elif marks:
                ambiguous.append((name, text))
    if len(proofs) == 2:
        name, text = proofs[","]
        message = f'"{text}" has a decimal comma, but "{proofs["."][1]}" has a decimal point.'
        raise _at(sheet, name, text, message, "Use one decimal mark throughout.")
    if proofs:
        return next(iter(proofs))
    for name in dict.fromkeys(name for name, _ in ambiguous):
        written = {text for column, text in ambiguous if column == name}
        is_foreign = sheet.delimiter == ";" or any("," in text for text in written)
        if (is_foreign and sheet.delimiter != ",") or _look_like_thousands(
            written, sheet.cells[name].unique()
        ):
            text = min(written, key=lambda text: ("," not in text, text))
            message = f'"{text}" could be {read_number(text, ".")} or {read_number(text, ",")}.'
            remedy = 'State the decimal mark: `decimal: ","` or `decimal: "."` for this table.'
            raise _at(sheet, name, text, message, remedy)
    return "."


def _look_like_thousands(doubtful: Collection[str], column: Iterable[str]) -> bool:
    """Whether numbers such as 1.032 stand among whole ones such as 961, as thousands would."""
    wholes = [float(text) for text in column if text.isdecimal() and text.strip("0")]
    pointed = [abs(float(read_number(text, ".") or 0)) for text in doubtful if "." in text]
    # Where a point marks thousands, no whole number reaches 1000 without one.
    return (
        bool(wholes and pointed)
        and 30 * min(pointed) < max(wholes) < 1000
        and (median(wholes) > 10 * min(pointed))
    )


def _at(sheet: Sheet, column: str, text: str, message: str, remedy: str) -> InputError:
    line = int((sheet.cells[column] == text).idxmax())
    return InputError([Problem(sheet.file, message, remedy, line, column)])
