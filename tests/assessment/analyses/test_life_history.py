import math

import numpy as np
import pandas as pd
import pytest

from shark_calc import Report
from shark_calc.assessment.analyses.life_history.assemble import run
from shark_calc.errors import AnalysisError
from shark_calc.inputs.sections.life_history import Lengths

BREEDING = {"maximum_age": 30, "litter_size": 8, "reproductive_cycle": 2, "natural_mortality": 0.1}
GROWTH = {"linf": 300, "k": 0.1, "t0": -2}
SETTINGS = "life_history:\n  parameters: {file: life.csv, source: test}\n"


def table(**values):
    return pd.DataFrame({"parameter": list(values), "value": list(map(float, values.values()))})


def assemble(parameters=None, by_age=None, specimens=None, **lengths):
    return run(parameters and table(**parameters), by_age, specimens, Lengths(**lengths))


def simulated_specimens(count=600):
    """Females level off at 300 cm and males at 260; half of either are mature at 200 cm."""
    rng = np.random.default_rng(1)
    female, age = rng.random(count) < 0.5, rng.uniform(0, 30, count)
    length = np.where(female, 300, 260) * -np.expm1(-0.1 * (age + 2)) + rng.normal(0, 6, count)
    mature = rng.random(count) < 1 / (1 + np.exp(-(length - 200) / 8))
    columns = {"sex": np.where(female, "F", "M"), "length": length, "age": age, "mature": mature}
    return pd.DataFrame(columns).astype({"mature": int})


def test_a_length_at_maturity_becomes_an_age_through_the_growth_curve():
    output = assemble(BREEDING | GROWTH | {"length_50_mature": 150})
    assert output.number("age_at_maturity") == pytest.approx(10 * math.log(2) - 2)
    assert output.state.fecundity_at([4, 5]).tolist() == [0, 2]
    assert output.state.pup_survival == pytest.approx(math.exp(-0.1))


def test_weight_may_take_another_measure_and_unit_of_length():
    relations = {"weight_a": 1e-8, "weight_b": 3, "fork_slope": 0.8, "fork_intercept": -20}
    given = BREEDING | GROWTH | relations | {"age_50_mature": 9}
    life = assemble(given, weight="total", relation_unit="mm").state
    total_mm = (10 * life.length_at(5) + 20) / 0.8
    assert life.weight_at(5) == pytest.approx(1e-8 * total_mm**3)


def test_a_weight_in_the_wrong_unit_is_warned_of():
    output = assemble(BREEDING | GROWTH | {"age_50_mature": 9, "weight_a": 0.01, "weight_b": 3})
    assert "Check that weight_a gives kg" in output.warnings[0]


def test_unstated_mortality_is_the_average_of_the_estimators_with_a_warning():
    given = {"maximum_age": 30, "age_50_mature": 10, "litter_size": 8, "reproductive_cycle": 2}
    output = assemble(given)
    rates = [math.exp(1.46) * 30**-1.01, 0.165, 1.521 / 10**0.72 - 0.155]
    assert output.state.mortality_at(7) == pytest.approx(np.mean(rates))
    assert "No natural mortality is stated" in output.warnings[0]


def test_a_table_by_age_is_used_as_given():
    by_age = pd.DataFrame(
        {
            "age": [3, 2, 1, 0],
            "natural_mortality": [0.1, 0.2, 0.3, 0.4],
            "proportion_mature": [1, 0.75, 0.25, 0],
            "fecundity": [6, 3, 0, 0],
        }
    )
    output = assemble(by_age=by_age)
    assert output.frames["schedules"]["female_pups"].tolist() == pytest.approx([0, 0, 1.5, 3])
    assert output.state.mortality_at([0, 3]).tolist() == [0.4, 0.1]
    assert output.number("age_at_maturity") == 1.5
    with pytest.raises(AnalysisError, match="give birth at age 2, when none is mature"):
        assemble({"age_50_mature": 2.5}, by_age.drop(columns="proportion_mature"))


def test_specimens_replace_stated_growth_and_maturity():
    output = assemble(
        BREEDING | GROWTH | {"linf": 500, "age_50_mature": 20}, None, simulated_specimens()
    )
    assert output.state.growth("female").linf_cm == pytest.approx(300, rel=0.01)
    assert output.state.growth("male").linf_cm == pytest.approx(260, rel=0.01)
    assert output.number("age_at_maturity") == pytest.approx(10 * math.log(3) - 2, abs=0.6)
    assert output.number("growth_sex_test", "p", "curve") < 1e-6
    assert output.number("maturity_at_length_sex_test", "p", "curve") > 0.05


def test_records_of_males_leave_the_females_as_stated():
    males = simulated_specimens().query("sex == 'M'")
    life = assemble(BREEDING | GROWTH | {"age_50_mature": 20}, None, males).state
    assert (life.growth().linf_cm, life.maturity_at(19)) == (300, 0)
    assert life.growth("male").linf_cm == pytest.approx(260, rel=0.01)


def test_a_fit_that_the_records_cannot_support_is_a_warning():
    immature = simulated_specimens().assign(mature=0)
    output = assemble(BREEDING | {"age_50_mature": 20}, None, immature)
    assert output.number("age_at_maturity") == 20
    assert any("No fit of maturity at length for females" in text for text in output.warnings)
    with pytest.raises(AnalysisError, match="Add age_50_mature"):
        assemble(BREEDING, None, immature)


def test_named_records_give_the_fits_of_r(make_project, shared_data):
    specimens = "  specimens: {file: fish.csv, source: test, columns: {length: stl_cm}}\n"
    files = {
        "life.csv": table(**BREEDING).to_csv(index=False),
        "fish.csv": (shared_data / "fish_blacktip_australia.csv").read_text(),
    }
    output = Report.open(make_project(SETTINGS + specimens, files)).output("life_history")
    sexes, kinds = {"F": "female", "M": "male", "all": "both"}, {"stl_cm": "length", "age": "age"}
    growth = pd.read_csv(shared_data / "ref_von_bertalanffy.csv").assign(kind="growth")
    ogives = pd.read_csv(shared_data / "ref_maturity.csv").query("file.str.contains('blacktip')")
    ogives = ogives.assign(kind="maturity_at_" + ogives["predictor"].map(kinds))
    for references, names in ((growth, ("linf", "k", "t0")), (ogives, ("x50", "x95", "slope"))):
        for fit in references.to_dict("records"):
            kind, sex = fit["kind"], sexes[fit["sex"]]
            assert output.number(f"{kind}_n", key=sex) == fit["n"]
            for name in names:
                found = [output.number(f"{kind}_{name}", part, sex) for part in ("value", "se")]
                assert found == pytest.approx([fit[name], fit[f"{name}_se"]], rel=1e-4)
    assert output.state.growth().linf_cm == pytest.approx(268.051, rel=1e-5)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"pup_survival": 1.2}, "1.2 is not a valid pup_survival"),
        ({"linf": 300}, "linf is of no use without k and t0"),
        ({"age_95_mature": 8}, "age_50_mature (9) is not below age_95_mature (8)"),
        ({"age_50_mature": None}, "nothing gives maturity at age"),
        ({"litter_size": None}, "nothing gives the yearly number of pups"),
        ({"liter_size": 4}, "litter_size"),
    ],
)
def test_bad_parameters_are_named(make_project, cli, change, message):
    given = {k: v for k, v in (BREEDING | {"age_50_mature": 9} | change).items() if v is not None}
    status, printed = cli(
        "validate", make_project(SETTINGS, {"life.csv": table(**given).to_csv(index=False)})
    )
    assert status == 2
    assert message in " ".join(printed.split())
