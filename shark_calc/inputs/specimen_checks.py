"""Specimens of a size or an age that no shark, or none of this stock, can have."""

from collections.abc import Iterator

import pandas as pd

from shark_calc.inputs.life_parameters import (
    LARGEST_PUP_CM,
    LARGEST_SHARK_CM,
    LARGEST_USUAL_CM,
    SEXES,
    SMALLEST_ADULT_CM,
    SMALLEST_PUP_CM,
    LifeParameters,
)
from shark_calc.inputs.problems import Problem, Warn
from shark_calc.inputs.specimen_headers import measure_of

_NO_VALUE_CODES = {"age": (99, 999, 9999), "length": (999, 9999)}
_GAP_TO_A_CODE = 1.5  # A true 99 has other old animals near it.
_IMPOSSIBLE_RATIO, _DOUBTFUL_RATIO = 3.0, 1.5
_SMALLEST_SHARE = 0.2  # Of the stock's full size, which the largest specimen should exceed.
# Stated lengths, and the most that the stock's full size usually is in multiples of each.
_FULL_SIZE = {
    "linf": 1.0,
    "largest_length": 1.0,
    "length_50_mature": 1.5,
    "reported_length_at_maturity": 1.5,
    "largest_pup_length": 6.0,
    "length_at_birth": 6.0,
}
_LINES_SHOWN = 8


def age_problems(
    records: pd.DataFrame, file: str, maximum_age: float, warn: Warn
) -> Iterator[Problem]:
    """Refuse a code or an age far above the maximum; warn of one a little above it."""
    ages = records.reindex(columns=["age"])["age"].dropna()
    is_code, is_too_old = _is_code(ages, "age"), ages > maximum_age
    is_impossible = (is_code & is_too_old) | (ages > _IMPOSSIBLE_RATIO * maximum_age)
    for age, rows in list(ages[is_impossible].groupby(ages))[::-1][:_LINES_SHOWN]:
        yield _at(
            records,
            file,
            rows,
            f"an age of {age:g} is far above the maximum age of {maximum_age:g}",
            f"If it stands for no value, add `no_value: {{age: [{age:g}]}}` to this table. "
            "Otherwise give the age in years, or raise the maximum age.",
        )
    if not (older := ages[is_too_old & ~is_impossible]).empty:
        message = f"ages of up to {older.max():g} are above the maximum age of {maximum_age:g}"
        remedy = "They are fitted as they are. Check them, or raise the maximum age."
        warn(_at(records, file, older, message, remedy).as_warning())
    if not (coded := ages[is_code & ~is_too_old]).empty:
        message = f"an age of {coded.min():g} is far above all others"
        remedy = f"If it stands for no value, add `no_value: {{age: [{coded.min():g}]}}`."
        warn(_at(records, file, coded, message, remedy).as_warning())


def code_warnings(records: pd.DataFrame, file: str) -> Iterator[str]:
    """For records with no life history to hold them against: a lone 99 or 999 may be no value."""
    for name in (name for name in _NO_VALUE_CODES if name in records):
        values = records[name].dropna()
        if not (coded := values[_is_code(values, name)]).empty:
            message = f"{coded.min():g} is far above all other values"
            remedy = "It is used as it is. If it stands for no value, leave those cells empty."
            yield _at(records, file, coded, message, remedy).as_warning()


def length_problems(
    records: pd.DataFrame, file: str, stated: LifeParameters, measure: str, warn: Warn
) -> Iterator[Problem]:
    """Refuse lengths that are certainly in another unit, and warn of those that may be."""
    if records["length"].isna().all():
        return
    header = records.attrs["headers"]["length"]
    if (found := measure_of(header)) not in (None, measure):
        other = f"Write `lengths: {{growth: {found}}}` if the stated lengths are too, or give"
        warn(
            f'{file}: the column "{header}" seems to hold {found} lengths, but they are used as '
            f"{measure} lengths. {'Give' if found == 'precaudal' else other} {measure} lengths."
        )
    faults = [
        (is_certain, _at(records, file, rows, message, remedy))
        for is_certain, rows, message, remedy in _size_faults(records, stated)
        if not rows.empty
    ]
    # Only the first is told, since the others mostly share its cause.
    if refusals := [problem for is_certain, problem in faults if is_certain]:
        yield refusals[0]
    elif faults:
        warn(faults[0][1].as_warning())


def _size_faults(
    records: pd.DataFrame, stated: LifeParameters
) -> Iterator[tuple[bool, pd.Series, str, str]]:
    """Whether each fault is certain, its rows (perhaps none), its message and its remedy."""
    lengths, unit = records["length"].dropna(), records.attrs["length_unit"]
    largest = lengths.max()
    longest = f"lengths of up to {largest:,.5g} cm"

    def remedy(likely_unit: str, otherwise: str = "Otherwise correct them.") -> str:
        if unit:
            return f"They are read in {unit}. Correct them, or this table's `length_unit`."
        setting = f"`length_unit: {likely_unit}`"
        return f"If they are in {likely_unit}, add {setting} to this table. {otherwise}"

    if not (coded := lengths[_is_code(lengths, "length")]).empty:
        message = f"a length of {coded.min():g} is far above all others"
        advice = f"If it stands for no value, add `no_value: {{length: [{coded.min():g}]}}`."
        yield not unit or largest > LARGEST_SHARK_CM, coded, message, advice
    yield True, lengths[lengths > LARGEST_SHARK_CM], f"no shark has {longest}", remedy("mm")
    pups = lengths[records.reindex(columns=["age"])["age"] < 1]
    message = f"no shark is {pups.max():,.5g} cm long in its first year"
    yield not unit, pups[pups > LARGEST_PUP_CM], message, remedy("mm")
    if largest < SMALLEST_ADULT_CM:
        yield True, lengths, f"{longest} are too short for any shark", remedy("m")
    if name := next((name for name in _FULL_SIZE if _largest(stated, name)), None):
        size = _FULL_SIZE[name] * _largest(stated, name)
        message = f"{longest} do not suit the stated {name} of {_largest(stated, name):g} cm"
        either = f"Otherwise correct them, or {name}."
        too_long = lengths[lengths > _IMPOSSIBLE_RATIO * size]
        yield not unit, too_long, message, remedy("mm", either)
        yield False, lengths[lengths > _DOUBTFUL_RATIO * size], message, remedy("mm", either)
        if largest < _SMALLEST_SHARE * size:
            yield False, lengths, message, f"Check this table's `length_unit`, and that of {name}."
    elif not unit:
        message = f"only the very largest sharks have {longest}"
        too_large = lengths[lengths > LARGEST_USUAL_CM]
        yield False, too_large, message, remedy("mm", "If not, add `length_unit: cm`.")
    message = f"a length of {lengths.min():g} cm is less than that of any pup"
    yield False, lengths[lengths < SMALLEST_PUP_CM], message, "Check its unit, or empty the cell."


def _largest(stated: LifeParameters, name: str) -> float:
    return max(stated.get(name, sex) or 0.0 for sex in SEXES)


def _is_code(values: pd.Series, name: str) -> pd.Series:
    is_nines = values.isin(_NO_VALUE_CODES[name])
    return is_nines & (values > _GAP_TO_A_CODE * values[~is_nines].max())


def _at(records: pd.DataFrame, file: str, rows: pd.Series, message: str, remedy: str) -> Problem:
    """A problem on the first of the rows, which names the others."""
    first, *others = map(int, rows.index)
    if others:
        more = f" and {len(others) - _LINES_SHOWN:,} more" if len(others) > _LINES_SHOWN else ""
        shown = ", ".join(map(str, others[:_LINES_SHOWN]))
        message += f" (also {'lines' if len(others) > 1 else 'line'} {shown}{more})"
    header = records.attrs.get("headers", {}).get(rows.name, rows.name)
    return Problem(file, f"{message}.", remedy, first, header)
