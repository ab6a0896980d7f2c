"""Curves and conversions from a table of parameters."""

from shark_calc.biology.growth import LengthConversion, LengthWeight, VonBertalanffy
from shark_calc.biology.life_history import AgeCurve
from shark_calc.biology.maturity import KnifeEdge, LogisticOgive, ThroughGrowth
from shark_calc.biology.mortality_schedules import Traits
from shark_calc.errors import AnalysisError
from shark_calc.inputs.life_parameters import GROWTH, Parameters
from shark_calc.inputs.sections.life_history import Lengths

_PER_CM = {"cm": 1.0, "mm": 10.0}


def growth_curve(given: Parameters, sex: str = "female") -> VonBertalanffy | None:
    values = [value for name in GROWTH if (value := given.get(name, sex)) is not None]
    return VonBertalanffy(*values) if values else None


def conversion(given: Parameters, lengths: Lengths, measure: str) -> LengthConversion | None:
    """From the growth curve's measure of length to `measure`, both in cm, if it is known."""
    if measure == lengths.growth:
        return LengthConversion()
    if "fork_slope" not in given:
        return None
    intercept_cm = given["fork_intercept"] / _PER_CM[lengths.relation_unit]
    to_fork = LengthConversion(given["fork_slope"], intercept_cm)
    return to_fork if measure == "fork" else to_fork.inverse


def length_weight(given: Parameters, lengths: Lengths) -> LengthWeight | None:
    to_measure = conversion(given, lengths, lengths.weight or lengths.growth)
    if "weight_a" not in given or to_measure is None:
        return None
    scale = _PER_CM[lengths.relation_unit]
    to_unit = LengthConversion(scale * to_measure.slope, scale * to_measure.intercept)
    return LengthWeight(given["weight_a"], given["weight_b"], to_unit)


def female_maturity(given: Parameters) -> tuple[AgeCurve, float]:
    """The ogive by age and its median. Without a 95% point, maturity is knife-edge."""
    if "age_50_mature" in given:
        median = given["age_50_mature"]
        if "age_95_mature" in given:
            return LogisticOgive(median, given["age_95_mature"]), median
        return KnifeEdge(median), median
    growth = growth_curve(given)
    if growth is None or "length_50_mature" not in given:
        raise AnalysisError(
            "The specimens give no maturity at age. Add age_50_mature and age_95_mature to the "
            "life history's parameters."
        )
    median = float(growth.age_at(given["length_50_mature"]))
    if "length_95_mature" in given:
        by_length = LogisticOgive(given["length_50_mature"], given["length_95_mature"])
        return ThroughGrowth(by_length, growth), median
    return KnifeEdge(median), median


def traits_of(given: Parameters, lengths: Lengths) -> Traits:
    """The mortality estimators' inputs. Pauly's takes total length if that can be had."""
    return Traits(
        age_at_maturity=given["age_50_mature"],
        longevity=given["maximum_age"],
        oldest_age=given["maximum_age"],
        growth=growth_curve(given),
        length_weight=length_weight(given, lengths),
        temperature_c=given.get("temperature"),
        length_at_birth_cm=given.get("length_at_birth"),
        to_pauly_length=conversion(given, lengths, "total") or LengthConversion(),
    )
