"""Growth curves and maturity ogives from a data frame of specimens."""

import math
from collections.abc import Iterator
from typing import Any, Literal

import pandas as pd

from shark_calc.assessment.analyses.life_history import fit_checks
from shark_calc.assessment.analyses.life_history.specimens import (
    FITS,
    SpecimenFits,
    fit_name,
    fit_specimens,
)
from shark_calc.errors import AnalysisError, ArgumentError
from shark_calc.inputs.life_parameters import DEFINITIONS, LifeParameters
from shark_calc.inputs.problems import InputError, Problem, suggest
from shark_calc.inputs.specimen_checks import age_problems, length_problems
from shark_calc.inputs.specimen_headers import certain_headers, measure_of, possible_headers
from shark_calc.inputs.specimen_settings import SpecimenTable
from shark_calc.library.biology.specimen_fit import SpecimenFit, as_result
from shark_calc.library.biology.wording import OF_SPECIMENS
from shark_calc.library.call import Call
from shark_calc.library.frames import as_frame

_SPECIMENS = "specimens"
_OPTIONS = ("columns", "length_unit", "sex", "codes", "no_value", "where", "ignore")
_NOUNS = {"length": "length", "age": "age", "mature": "maturity"}


def fit_growth(specimens: pd.DataFrame, **options: Any) -> SpecimenFit:
    """Fit von Bertalanffy growth curves to aged animals, for each sex and for both.

    L = Linf (1 - exp(-k (age - t0))) (von Bertalanffy 1938) is fitted by unweighted least
    squares. Records without an age or a length are left out, with a warning that counts them.

    Parameters
    ----------
    specimens : pandas.DataFrame
        A row for each animal, with ``age`` in years, ``length`` and, if it is known, ``sex``.
        Plain headers such as "FL (mm)" and "Age (yr)" are understood, with their unit.
    **options
        How the frame is written, as for a project's table of specimens:

        - ``columns={"length": "stl_cm"}`` names a column's header.
        - ``length_unit`` is "mm", "cm", "m" or "in"; by default the header's, or else cm.
        - ``sex`` is "female", "male" or "unknown", for a frame with no column of sex.
        - ``codes={"female": [2], "male": [1]}`` gives codes their meanings.
        - ``no_value={"age": [-99]}`` lists the codes that stand for no value.
        - ``where={"region": "QLD"}`` keeps only those rows.
        - ``ignore=["stage"]`` lists headers that are neither read nor warned of.

    Returns
    -------
    SpecimenFit
        Its estimates are ``linf``, ``k``, ``t0`` and ``length_at_birth``. The other functions
        take it as ``growth``.

    Examples
    --------
    >>> import pandas as pd
    >>> from shark_calc import biology
    >>> fish = pd.DataFrame(
    ...     {"age": [0, 1, 3, 5, 8, 12, 16, 22], "length": [66, 89, 134, 161, 196, 218, 234, 243]}
    ... )
    >>> growth = biology.fit_growth(fish, sex="female")
    >>> growth.estimates.loc["female", ["linf", "k", "t0"]].round(2).to_dict()
    {'linf': 249.95, 'k': 0.15, 't0': -2.01}
    """
    return _fit(specimens, "growth", options)


def fit_maturity(
    specimens: pd.DataFrame, *, by: Literal["length", "age"] = "length", **options: Any
) -> SpecimenFit:
    """Fit logistic maturity ogives, for each sex and for both.

    P = 1 / (1 + exp(-ln(19) (x - x50) / (x95 - x50))), where x is length or age, is fitted by
    maximum likelihood, with errors by the delta method. Records without x or maturity are left
    out, with a warning that counts them.

    Parameters
    ----------
    specimens : pandas.DataFrame
        A row for each animal, with ``mature`` (1 or 0, true or false, or words such as "adult"),
        ``length`` or ``age`` and, if it is known, ``sex``.
    by : {"length", "age"}
        What maturity is fitted against.
    **options
        As for `fit_growth`. Stages take ``codes={"immature": [1, 2], "mature": [3, 4]}``.

    Returns
    -------
    SpecimenFit
        Its estimates are the logit's ``intercept`` and ``slope``, and ``length_50_mature`` and
        ``length_95_mature``, or the same for age. The other functions take it as ``maturity``.

    Examples
    --------
    >>> import pandas as pd
    >>> from shark_calc import biology
    >>> length = range(100, 200, 2)
    >>> mature = [cm > 154 or cm in (144, 148, 150) for cm in length]
    >>> fish = pd.DataFrame({"sex": "F", "fl_cm": length, "mature": mature})
    >>> round(biology.fit_maturity(fish).estimates.loc["female", "length_50_mature"])
    149
    """
    if by not in ("length", "age"):
        raise ArgumentError(f'by: {by!r} is not a known choice.\nWrite "length" or "age".')
    return _fit(specimens, f"maturity_at_{by}", options)


def _fit(specimens: pd.DataFrame, kind: str, options: dict[str, Any]) -> SpecimenFit:
    with Call({name: name for name in _OPTIONS}, OF_SPECIMENS) as call:
        frame = as_frame(specimens, _SPECIMENS, _SPECIMENS)
        records = _read(call, frame, kind, options)
        measure = measure_of(records.attrs["headers"].get("length", ""))
        if problems := list(_value_problems(call, records, kind, measure)):
            raise InputError(problems)
        complete = _complete(call, records, kind)
        found = fit_specimens(complete)
        if not found.fits:
            raise AnalysisError("\n".join(found.warnings))
        call.warn(*found.warnings, *_weaknesses(found))
    return as_result(found, kind, frame.index[complete.index - 1], measure, call.warnings)


def _read(call: Call, frame: pd.DataFrame, kind: str, options: dict[str, Any]) -> pd.DataFrame:
    """The valid records, indexed by their position in the frame, from 1."""
    if unknown := [name for name in options if name not in _OPTIONS]:
        raise InputError(_unknown_option(name, options[name]) for name in unknown)
    table = call.table(_SPECIMENS, frame, _SPECIMENS, **options)
    settings = call.settings(SpecimenTable, table)
    if "length" not in FITS[kind] and "length" not in settings.columns:
        headers = [*map(str, frame.columns)]
        for name in FITS[kind]:  # Or the reader would miss the length too, once it is ignored.
            found = certain_headers(name, headers) or possible_headers(name, headers)
            if not found and name not in settings.columns:
                raise InputError([_no_column(name, frame)])
        # A choice between fork and total length would be asked for, and never used.
        lengths = certain_headers("length", headers)
        table["ignore"] = [*settings.ignore, *lengths]
    records = call.read(table, _SPECIMENS, SpecimenTable)
    for name in (name for name in FITS[kind] if name not in records.attrs["headers"]):
        raise InputError([_no_column(name, frame)])
    return records


def _unknown_option(name: str, value: Any) -> Problem:
    remedy = suggest(name, _OPTIONS)
    if name in _NOUNS and isinstance(value, str):
        remedy = f'To name that column, write `columns={{"{name}": "{value}"}}`.'
    return Problem(name, "there is no such argument.", remedy)


def _no_column(name: str, frame: pd.DataFrame) -> Problem:
    remedy = (
        f'Add one, or name its header, as in `columns={{"{name}": "..."}}`. '
        f"Its columns are: {', '.join(map(str, frame.columns))}."
    )
    return Problem(_SPECIMENS, f"no column was found for {_NOUNS[name]}.", remedy)


def _value_problems(
    call: Call, records: pd.DataFrame, kind: str, measure: str | None
) -> Iterator[Problem]:
    """With no life history to hold them against, lengths and ages must suit some shark."""
    if "length" in FITS[kind]:
        yield from length_problems(
            records, _SPECIMENS, LifeParameters({}), measure or "", call.warn
        )
    if "age" in FITS[kind]:
        yield from age_problems(records, _SPECIMENS, DEFINITIONS["maximum_age"].below, call.warn)


def _complete(call: Call, records: pd.DataFrame, kind: str) -> pd.DataFrame:
    """The records that have both of the fit's values."""
    columns = list(FITS[kind])
    complete = records.reindex(columns=["sex", *columns]).dropna(subset=columns)
    nouns = [_NOUNS[name] for name in columns]
    if complete.empty:
        message = f"no record has both {' and '.join(nouns)}."
        raise InputError([Problem(_SPECIMENS, message, "Check the steps that made the frame.")])
    if left_out := len(records) - len(complete):
        lacking = [_NOUNS[name] for name in columns if records[name].isna().any()]
        call.warn(
            f"{_SPECIMENS}: {left_out:,} of {len(records):,} records are left out, for want of "
            f"{' or '.join(lacking)}."
        )
    return complete


def _weaknesses(found: SpecimenFits) -> Iterator[str]:
    for (kind, sex), fit in found.fits.items():
        if kind == "growth":
            faults = fit_checks.growth_faults(fit, found.records_of(kind, sex)["length"].max())
        elif kind == "maturity_at_age":
            faults = fit_checks.age_ogive_faults(fit, math.inf)
        else:
            faults = fit_checks.length_ogive_faults(fit, math.inf, None)
        if worst := fit_checks.worst_fault(faults):
            verdict = "impossible" if worst[0] == fit_checks.Fault.IMPOSSIBLE else "weak"
            yield f"The fit of {fit_name(kind, sex)} is {verdict}: {worst[1]}."
