"""The growth curve, and conversions of length, from a table of parameters."""

from typing import TYPE_CHECKING

from shark_calc.biology.growth import LengthConversion, LengthWeight, VonBertalanffy
from shark_calc.inputs.life_parameters import GROWTH, LifeParameters

if TYPE_CHECKING:
    from shark_calc.inputs.sections.life_history import Lengths

_PER_CM = {"cm": 1.0, "mm": 10.0}


def growth_curve(given: LifeParameters, sex: str = "female") -> VonBertalanffy | None:
    values = [value for name in GROWTH if (value := given.get(name, sex)) is not None]
    return VonBertalanffy(*values) if values else None


def conversion(given: LifeParameters, lengths: "Lengths", measure: str) -> LengthConversion | None:
    """From the growth curve's measure of length to `measure`, both in cm, if it is known."""
    if measure == lengths.growth:
        return LengthConversion()
    if "fork_slope" not in given:
        return None
    intercept_cm = given["fork_intercept"] / _PER_CM[lengths.relation_unit]
    to_fork = LengthConversion(given["fork_slope"], intercept_cm)
    return to_fork if measure == "fork" else to_fork.inverse


def length_weight(given: LifeParameters, lengths: "Lengths") -> LengthWeight | None:
    to_measure = conversion(given, lengths, lengths.weight or lengths.growth)
    if "weight_a" not in given or to_measure is None:
        return None
    scale = _PER_CM[lengths.relation_unit]
    to_unit = LengthConversion(scale * to_measure.slope, scale * to_measure.intercept)
    return LengthWeight(given["weight_a"], given["weight_b"], to_unit)
