"""The note behind a number: what it is, and how it stands to its printed twin."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from shark_calc.exhibits.kinds import InlineValue, Note
from shark_calc.exhibits.numbers import format_number, format_printed
from shark_calc.exhibits.result_words import SCALES, result_words

LedgerRow = Mapping[str, Any]
_PRINTED = re.compile(r"([<>]?)\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(%?)")
_FEWEST_DIGITS = 3


def computed_note(address: str, unit: str, twin: LedgerRow, spec: str, per: float) -> Note:
    """For a result that is shown divided by `per`, in the format `spec`."""
    result = result_words(address, unit, per)
    if not twin:
        return Note(result)
    note = replace(_comparison(twin), result=result)
    if not (found := _PRINTED.fullmatch(twin["published"])):
        return note
    bound, digits, percent = found.groups()
    printed = Decimal(digits).scaleb(-2 if percent and unit != "%" else 0)
    text = bound + _in_style(printed, unit, spec, per)
    return replace(
        note,
        published=text,
        published_number=None if bound else float(printed) / per,
        printed_as="" if note.published in (text, text.rstrip("%")) else note.published,
    )


def quoted_note(row: LedgerRow, unit: str) -> Note:
    """For a value that is shown as the paper prints it."""
    note = _comparison(row)
    if not row["result"] or math.isnan(row["computed"]):
        return replace(note, result=", ".join(filter(None, [row["row"], row["column"]])))
    found = _PRINTED.fullmatch(row["published"])
    digits = max(_digits(Decimal(found[2]).normalize()) if found else 0, _FEWEST_DIGITS)
    is_whole = row["computed"] % 1 == 0 or abs(row["computed"]) >= 10 ** (digits - 1)
    computed = format_number(row["computed"], "d" if is_whole else f"{digits}s")
    computed = format_printed(computed) + (found[3] if found else "")
    result = result_words(row["result"], unit)
    return replace(note, result=result, address=row["result"], computed=computed)


def range_note(values: Sequence[InlineValue]) -> Note:
    """For the span of one result over several runs."""
    runs = dict.fromkeys("/".join(value.address.split("/")[:2]) for value in values)
    return Note(values[0].note.result, runs=tuple(runs))


def _comparison(row: LedgerRow) -> Note:
    reason = row["reason"].rstrip(".")
    return Note(
        published=format_printed(row["published"]),
        place=f"{row['paper']}, {row['item']}",
        status=row["status"],
        reason=reason and f"{reason[0].upper()}{reason[1:]}.",
    )


def _in_style(printed: Decimal, unit: str, spec: str, per: float) -> str:
    """A printed value on the scale of the number beside it, with no digit that it lacks.

    >>> _in_style(Decimal("17060000"), "kg", ".0f", 1e6), _in_style(Decimal("0.21"), "", ".0%", 1)
    ('17.1 million', '21%')
    """
    shift = 2 if spec.endswith("%") else 0
    sign = "%" if shift or (unit == "%" and per == 1) else ""
    if per == 1:
        scaled = printed.scaleb(shift)
        is_tiny = scaled and scaled.adjusted() < -4
        text = format_number(float(scaled), f"{_digits(scaled)}s") if is_tiny else f"{scaled:f}"
        return format_printed(text) + sign
    number = float(printed.scaleb(shift)) / per
    in_spec = re.sub(r"\D", "", format_number(float(printed) / per, spec).partition("×")[0])
    digits = min(_digits(printed.normalize()), max(len(in_spec.lstrip("0")), _FEWEST_DIGITS))
    return f"{format_number(number, f'{digits}s')}{sign} {SCALES.get(per, '')}".strip()


def _digits(number: Decimal) -> int:
    return len(number.as_tuple().digits)
