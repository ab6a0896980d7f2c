"""The parameters that a life-history table may give, and the values that each may take."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, Self

from shark_calc.inputs.problems import Problem

if TYPE_CHECKING:
    import pandas as pd


class Definition(NamedTuple):
    """A value must lie strictly between `above` and `below`."""

    label: str
    unit: str = ""
    above: float = 0.0
    below: float = math.inf


# Round limits, in cm, a little beyond the smallest lanternshark and the largest whale shark.
SMALLEST_PUP_CM, LARGEST_PUP_CM = 3, 300
SMALLEST_ADULT_CM, LARGEST_SHARK_CM = 10, 2000
LARGEST_USUAL_CM = 750  # Hardly any but the whale shark and the basking shark are longer.
_PUP = ("cm", SMALLEST_PUP_CM, LARGEST_PUP_CM)
_ADULT = ("cm", SMALLEST_ADULT_CM, LARGEST_SHARK_CM)
CM_PER_UNIT = {"mm": 0.1, "cm": 1.0, "m": 100.0, "in": 2.54, "inches": 2.54}
_YEARS_PER_OTHER_UNIT = {"month": 1 / 12, "week": 7 / 365.25, "day": 1 / 365.25}
# For each unit that is read, how many of it each other unit is.
_OTHER_UNITS = {
    "cm": {unit: cm for unit, cm in CM_PER_UNIT.items() if unit != "cm"},
    "kg": {"g": 0.001, "grams": 0.001, "lb": 0.45359237, "lbs": 0.45359237},
    "years": {"mo": 1 / 12}
    | {f"{unit}{s}": years for unit, years in _YEARS_PER_OTHER_UNIT.items() for s in ("", "s")},
    "per year": {
        form.format(unit): 1 / years
        for unit, years in _YEARS_PER_OTHER_UNIT.items()
        for form in ("per {}", "1/{}", "/{}", "{}-1", "{}^-1")
    },
}

DEFINITIONS = {
    "linf": Definition("Asymptotic length, L_{∞}", "cm", SMALLEST_ADULT_CM, 2300),
    "k": Definition("Growth coefficient, k", "per year", below=10),
    "t0": Definition("Age at zero length, t_{0}", "years", -math.inf, 0),
    "weight_a": Definition("Weight at unit length, a", "kg"),
    "weight_b": Definition("Exponent of weight on length, b", "", 1, 5),
    "fork_slope": Definition("Fork on total length, slope", "", 0.5, 1.1),
    "fork_intercept": Definition("Fork on total length, intercept", "", -math.inf),
    "length_50_mature": Definition("Length at 50% maturity", *_ADULT),
    "length_95_mature": Definition("Length at 95% maturity", *_ADULT),
    "age_50_mature": Definition("Age at 50% maturity", "years"),
    "age_95_mature": Definition("Age at 95% maturity", "years"),
    "reported_length_at_maturity": Definition("Length at maturity, earlier study", *_ADULT),
    "largest_length": Definition("Largest length observed", *_ADULT),
    "smallest_pup_length": Definition("Smallest length at birth", *_PUP),
    "largest_pup_length": Definition("Largest length at birth", *_PUP),
    "length_at_birth": Definition("Length at age 0, for mortality", *_PUP),
    "oldest_observed_age": Definition("Oldest age read", "years"),
    "maximum_age": Definition("Maximum age", "years", 1, 500),
    "litter_size": Definition("Litter size", "pups"),
    "reproductive_cycle": Definition("Reproductive cycle", "years"),
    "female_fraction": Definition("Share of pups that are female", below=1),
    "natural_mortality": Definition("Natural mortality curve at age 0", "per year", below=5),
    "mortality_decline": Definition("Decline of mortality with age", "per year", -1, 1),
    "pup_survival": Definition("Pup survival", below=1),
    "temperature": Definition("Mean water temperature", "°C", below=40),
}
GROWTH = ("linf", "k", "t0")
SEXES = ("female", "male")
_TOGETHER = (GROWTH, ("weight_a", "weight_b"), ("fork_slope", "fork_intercept"))
_ONLY_WITH = {
    "age_95_mature": "age_50_mature",
    "length_95_mature": "length_50_mature",
    "mortality_decline": "natural_mortality",
}
_RISING = (
    ("age_50_mature", "age_95_mature"),
    ("age_50_mature", "maximum_age"),
    ("length_50_mature", "length_95_mature"),
    ("length_50_mature", "linf"),
    ("length_at_birth", "linf"),
)


@dataclass(frozen=True)
class LifeParameters:
    """Values by name and sex. One without a sex serves either sex that has none of its own."""

    values: dict[tuple[str, str], float]

    @classmethod
    def from_table(cls, table: "pd.DataFrame | None") -> Self:
        if table is None:
            return cls({})
        return cls(dict(zip(keys_of(table), table["value"].tolist(), strict=True)))

    def get(self, name: str, sex: str = "female") -> float | None:
        return self.values.get((name, sex), self.values.get((name, "")))

    def __getitem__(self, name: str) -> float:
        """The value for females, which must be there."""
        if (value := self.get(name)) is None:
            raise KeyError(name)
        return value

    def __contains__(self, name: str) -> bool:
        return self.get(name) is not None


def keys_of(table: "pd.DataFrame") -> list[tuple[str, str]]:
    """Each row's parameter and sex."""
    sexes = table["sex"].fillna("") if "sex" in table else [""] * len(table)
    return list(zip(table["parameter"], sexes, strict=True))


def parameter_problems(table: "pd.DataFrame", file: str) -> Iterator[Problem]:
    """Values out of range, sets given in part, and pairs in the wrong order."""
    given, lines = (
        LifeParameters.from_table(table),
        dict(zip(keys_of(table), table.index, strict=True)),
    )
    for (name, sex), value in given.values.items():
        for message, remedy in _faults(given, name, sex or "female", value):
            yield Problem(file, message, remedy, int(lines[name, sex]), "value")
    yield from _unit_problems(table, file)


def _unit_problems(table: "pd.DataFrame", file: str) -> Iterator[Problem]:
    """Values that the table's own column of units says are in another unit than is read."""
    for header in (header for header in table if header.casefold() in ("unit", "units")):
        for line, name, value, unit in table[["parameter", "value", header]].itertuples():
            wanted = DEFINITIONS[name].unit
            if factor := _OTHER_UNITS.get(wanted, {}).get(str(unit).casefold()):
                message = f"{name} is in {unit}, but it is read as {wanted}."
                remedy = f"Write {value * factor:g} and {wanted}."
                yield Problem(file, message, remedy, line, header)


def _faults(given: LifeParameters, name: str, sex: str, value: float) -> Iterator[tuple[str, str]]:
    _, unit, above, below = DEFINITIONS[name]
    if not above < value < below:
        bounds = {"above": above, "below": below}
        limits = [f"{side} {bound:g}" for side, bound in bounds.items() if math.isfinite(bound)]
        remedy = f"Correct it{f' (its unit is: {unit})' if unit else ''}."
        if unit == "cm":
            for other in ("mm", "m"):
                if above < (in_cm := value * CM_PER_UNIT[other]) < below:
                    remedy = f"Give every length in cm: if this one is in {other}, write {in_cm:g}."
        yield f"{value:g} is not a valid {name} (it must be {' and '.join(limits)}).", remedy
    partners = next((group for group in _TOGETHER if name in group), [_ONLY_WITH.get(name, name)])
    if missing := [partner for partner in partners if given.get(partner, sex) is None]:
        yield f"{name} is of no use without {' and '.join(missing)}.", "Add what is missing."
    for lower, upper in _RISING:
        if name == lower and (limit := given.get(upper, sex)) is not None and value >= limit:
            yield f"{lower} ({value:g}) is not below {upper} ({limit:g}).", "Correct one of them."
