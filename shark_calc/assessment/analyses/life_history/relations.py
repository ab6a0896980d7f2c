"""The females' ogive and the mortality estimators' traits, from a table of parameters."""

from shark_calc.biology.growth import LengthConversion
from shark_calc.biology.life_history import AgeCurve
from shark_calc.biology.maturity import KnifeEdge, LogisticOgive, ThroughGrowth
from shark_calc.biology.mortality_schedules import Traits
from shark_calc.errors import AnalysisError
from shark_calc.inputs.life_parameters import LifeParameters
from shark_calc.inputs.life_relations import conversion, growth_curve, length_weight
from shark_calc.inputs.sections.life_history import Lengths


def female_maturity(given: LifeParameters) -> tuple[AgeCurve, float]:
    """The ogive by age and its median. Without a 95% point, maturity is knife-edge."""
    if "age_50_mature" in given:
        median = given["age_50_mature"]
        if "age_95_mature" in given:
            return LogisticOgive(median, given["age_95_mature"]), median
        return KnifeEdge(median), median
    growth = growth_curve(given)
    if growth is None or "length_50_mature" not in given:
        raise AnalysisError(
            "The specimens give no usable maturity at age. Add age_50_mature and age_95_mature "
            "to the life history's parameters."
        )
    median = float(growth.age_at(given["length_50_mature"]))
    if median <= 0:
        raise AnalysisError(
            f"length_50_mature ({given['length_50_mature']:g} cm) is below the growth curve's "
            f"length at birth ({float(growth.length_at(0)):.3g} cm). Correct it, or t0."
        )
    if "length_95_mature" in given:
        by_length = LogisticOgive(given["length_50_mature"], given["length_95_mature"])
        return ThroughGrowth(by_length, growth), median
    return KnifeEdge(median), median


def traits_of(given: LifeParameters, lengths: Lengths) -> Traits:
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
