"""Stated sizes, and the weights that they imply, that suggest a wrong unit."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import pandas as pd

from shark_calc.inputs.life_parameters import (
    DEFINITIONS,
    LARGEST_PUP_CM,
    LARGEST_USUAL_CM,
    LifeParameters,
    keys_of,
)
from shark_calc.inputs.life_relations import conversion, growth_curve, length_weight
from shark_calc.inputs.problems import Problem

if TYPE_CHECKING:
    from shark_calc.inputs.sections.life_history import Lengths

_HEAVIEST_SHARK_KG, _HEAVIEST_PUP_KG = 200_000, 300
# Fulton's 100 g/cm³ is 0.2 to 5 in sharks and rays; a wrong unit moves it a thousandfold.
_POSSIBLE_CONDITION = (0.01, 50.0)


def warn_of_large_sizes(table: pd.DataFrame, file: str, warn: Callable[[str], None]) -> None:
    """A dogfish in mm has the size of a whale shark in cm."""
    is_length = table["parameter"].map(lambda name: DEFINITIONS[name].unit == "cm")
    too_large = table[is_length & (table["value"] > LARGEST_USUAL_CM)]
    for line, row in too_large.head(1).iterrows():
        warn(
            f"{file}, line {line}: only the very largest sharks have a {row['parameter']} of "
            f"{row['value']:g} cm. If the lengths are in mm, divide them by 10."
        )


def pup_problems(table: pd.DataFrame, file: str) -> Iterator[Problem]:
    """A growth curve whose pup is impossibly long, unless a length at birth replaces it."""
    given = LifeParameters.from_table(table)
    curve = growth_curve(given)
    if curve and "length_at_birth" not in given and (pup := curve.length_at(0)) > LARGEST_PUP_CM:
        message = f"with this linf, and k and t0, a pup would be {float(pup):,.0f} cm long."
        remedy = "If the lengths are in mm, divide them by 10. If not, add length_at_birth."
        yield Problem(file, message, remedy, _line_of(table, "linf"), "value")


def weight_problems(
    table: pd.DataFrame, file: str, lengths: "Lengths", largest_specimen_cm: float
) -> Iterator[Problem]:
    """A weight relation that gives a grown animal an impossible weight."""
    given = LifeParameters.from_table(table)
    relation, length = length_weight(given, lengths), given.get("linf") or largest_specimen_cm
    to_measure = conversion(given, lengths, lengths.weight or lengths.growth)
    if relation is None or to_measure is None or not (length > 0 and to_measure.apply(length) > 0):
        return
    weight, (least, most) = float(relation.weight_kg(length)), _POSSIBLE_CONDITION
    if weight > _HEAVIEST_SHARK_KG or not least < 1e5 * weight / length**3 < most:
        yield Problem(
            file,
            f"with this weight_a, an animal of {length:g} cm would weigh {weight:,.6g} kg.",
            "Give lengths in cm. If weight_a gives grams, divide it by 1,000. It is taken to be "
            f"for lengths in {lengths.relation_unit}: if not, change `lengths.relation_unit`.",
            _line_of(table, "weight_a"),
            "value",
        )


def _line_of(table: pd.DataFrame, name: str) -> int:
    """The line that gives the females this parameter."""
    lines = dict(zip(keys_of(table), table.index, strict=True))
    return int(lines.get((name, "female")) or lines[name, ""])


def tabulated_weight_problems(by_age: pd.DataFrame, file: str) -> Iterator[Problem]:
    if "weight" not in by_age:
        return
    limit = by_age["age"].eq(0).map({True: _HEAVIEST_PUP_KG, False: _HEAVIEST_SHARK_KG})
    for line, row in by_age[by_age["weight"] > limit].head(1).iterrows():
        message = f"no shark weighs {row['weight']:,.6g} kg at age {row['age']:g}."
        remedy = "Give kg: if the column is in grams, divide it by 1,000."
        yield Problem(file, message, remedy, int(str(line)), "weight")
