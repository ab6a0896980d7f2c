import math

import pytest

from shark_calc.assessment.analyses.steepness.limits import run
from shark_calc.assessment.output import Output
from shark_calc.biology.mortality_schedules import Traits
from shark_calc.inputs.sections.steepness import SteepnessSettings


def test_a_stock_known_by_its_traits_has_a_geometric_series_of_births():
    settings = SteepnessSettings(
        stock="x", estimators=["jensen_maturity"], litter_sizes=[4, 8], reproductive_cycle=2
    )
    output = run(Output(state=Traits(age_at_maturity=5.5, longevity=20, oldest_age=20)), settings)

    def alpha(mortality, first_age, daughters):
        return math.exp(-0.3 - mortality * (first_age - 1)) * daughters / -math.expm1(-mortality)

    assert output.number("alpha", key=4) == pytest.approx(alpha(0.3, 6, 1))
    assert output.number("alpha", key=8) == pytest.approx(alpha(0.3, 6, 2))
    edge = output.frames["mortality_edge"]
    assert len(edge) == 2 * 19
    for litter, age, mortality in edge.itertuples(index=False):
        assert alpha(mortality, age, litter / 4) == pytest.approx(1)


def test_the_printed_thresholds_stay_transcribed(dusky):
    limits = dusky.ledger.query("source == 'steepness'")
    limits = limits[limits["column"].str.match("Least|Greatest|Latest")]
    assert limits["status"].tolist() == ["transcribed"] * 9
