"""The `catch_free` section on the simulated stock, as an analyst would run it."""

import numpy as np
import pytest

from shark_calc import Report
from shark_calc.assessment.analyses import plan_jobs
from shark_calc.assessment.jobs import Needs, call, substitute
from shark_calc.exhibits import catch_free

SEED = 5
LIFE = {
    **{"maximum_age": 20, "natural_mortality": 0.22, "mortality_decline": 0.04},
    **{"age_50_mature": 7, "age_95_mature": 10, "pup_survival": 0.6},
    **{"litter_size": 8, "reproductive_cycle": 2},
    **{"linf": 220, "k": 0.12, "t0": -2.5, "weight_a": 1e-5, "weight_b": 3},
}
SECTIONS = """\
format: 1
stock: {name: test shark}
indices: {table: {file: indices.csv, source: simulated}}
effort: {table: {file: effort.csv, source: simulated}}
life_history: {parameters: {file: life.csv, source: invented}}
selectivity:
  curves:
    small: {a50: 1, b: 1, fleets: [net], indices: [net]}
    large: {a50: 8, b: 1, fleets: [line], indices: [line]}
"""
NEGATIVE = "{distribution: uniform, lower: -2, upper: 0}"
AT_THE_MODE = "profiles: [], mcmc: {runs: []}"


@pytest.fixture(scope="module")
def write(simulate, tmp_path_factory):
    model, _ = simulate(SEED)
    indices = [
        f"{year},{series.name},{value},0.1\n"
        for series in model.series
        for year, value in zip(series.years, series.index, strict=True)
    ]
    effort = [
        f"{year},{fleet.name},{value}\n"
        for fleet in model.fleets
        for year, value in zip(model.years, fleet.effort, strict=True)
    ]

    def make(base="", section=AT_THE_MODE, first_year=1980, **life):
        folder = tmp_path_factory.mktemp("stock")
        run = f"catch_free: {{base: {{first_year: {first_year}, {base}}}, {section}}}\n"
        for name, lines in {
            "assessment.yml": [SECTIONS, run],
            "indices.csv": ["year,series,index,cv\n", *indices],
            "effort.csv": ["year,fleet,effort\n", *effort],
            "life.csv": ["parameter,value\n", *(f"{k},{v}\n" for k, v in (LIFE | life).items())],
        }.items():
            (folder / name).write_text("".join(lines), encoding="utf-8")
        return folder

    return make


@pytest.fixture(scope="module")
def report(write):
    """The default model, with a belief about the stock when the indices begin, and short chains."""
    belief = "relative_biomass: {1990: {value: 0.9, cv: 0.1}}"
    return Report.open(write(belief, section="mcmc: {chains: 2, draws: 100, warmup: 80}"))


def test_the_defaults_recover_the_stock(report, simulate):
    _, truth = simulate(SEED)
    output = report.output("catch_free")
    for name, value in (("depletion", truth.spawners[-1]), ("F", truth.f[-1])):
        lower, median, upper = (output.number(name, s, 2019) for s in ("lower", "median", "upper"))
        sd = np.log(upper / lower) / 2.563
        assert sd < 0.75  # half that of the prior of F
        assert abs(np.log(median / value)) < 2.5 * sd
        assert sd == pytest.approx(output.number(name, "cv", 2019), rel=0.3)
    assert output.frames["fit"]["log_sd"].mean() == pytest.approx(0.1, rel=0.3)


def test_every_exhibit_serves_a_new_stock(report):
    depletion = report.number("catch_free/base/depletion/2019/mode")
    assert f"{depletion:.0%} of unfished" in catch_free.history_figure(report).alt
    assert "By 2049" in catch_free.projection_figure(report).alt
    assert set(catch_free.profile_figure(report).data["quantity"]) >= {"final_f", "Fmsy"}
    assert catch_free.modes_table(report).data["SSB/SSB0"].iloc[0] == depletion
    posterior = catch_free.posterior_table(report)
    assert (len(posterior.data), posterior.data.isna().any(axis=None)) == (8, False)
    assert "steepness at the mode is" in posterior.gt.as_raw_html()


def test_short_chains_are_named_in_the_report(report):
    checks = report.output("catch_free").frames["convergence"].set_index("check")
    assert checks.loc[:"Pup survival's distance from a bound", "passed"].tolist() == [True] * 3
    assert "Smallest bulk effective size" in catch_free.checks_sentence(report)
    assert any("Run longer chains" in warning for warning in report.assessment.warnings)


def test_a_peel_predicts_the_years_that_it_does_not_fit(report):
    job = plan_jobs(report.project)[Needs("catch_free")]
    arguments = substitute(job.arguments, None, report.assessment.output)
    fit = call(job.function, arguments | {"peel": 3}).fit.index_fits
    assert set(fit.loc[~fit["fitted"], "year"]) == {2017, 2018, 2019}
    assert np.log(fit["predicted"] / fit["observed"]).abs().max() < 0.4


def test_a_stock_that_cannot_replace_itself_is_refused_with_four_remedies(write, simulate, cli):
    phi0 = simulate()[0].stock.phi0 * 2 / 8
    status, printed = cli("run", write(litter_size=2))
    assert status == 1
    for words in (
        f"alpha is {0.6 * phi0:.3f}",
        f"pup survival above {1 / phi0:.3f}",
        f"litter size above {2 / (0.6 * phi0):.2f}",
        "natural mortality below 0.",
        "all females mature by age",
    ):
        assert words in " ".join(printed.split())


@pytest.mark.parametrize(
    ("settings", "status", "words"),
    [
        ({"base": "series: [nets]"}, 2, 'Did you mean "net"'),
        ({"base": "series_in_weight: [lines]"}, 2, 'Did you mean "line"'),
        ({"section": "profiles: [bass]"}, 2, 'Did you mean "base"'),
        ({"base": "last_year: 1970"}, 2, "out of order"),
        ({"base": "relative_biomass: {1990: {value: 0.9}}"}, 2, 'has no "cv"'),
        ({"base": "fleets: {net: {historic: {f: last_historic}}}"}, 2, "for the modern period"),
        ({"base": "pup_survival: {distribution: uniform, lower: 50, upper: 90}"}, 2, "Use 0 to 1"),
        ({"base": "fleets: {net: {modern: {prior: " + NEGATIVE + "}}}"}, 2, "no positive"),
        ({"base": "dominant_fleet: lines"}, 1, 'Did you mean "line"'),
        ({"base": "fleets: {trawl: {}}"}, 1, '"trawl" has no selectivity'),
        ({"first_year": 1970}, 1, '"net" has no effort for 1970'),
        ({"base": "last_year: 1991"}, 1, "has 2 value(s)"),
        ({"base": "relative_biomass: {1950: {value: 1, cv: 0.1}}"}, 1, "1950 is outside"),
        ({"base": "natural_mortality: {at_birth: 0.4}"}, 1, "cannot replace itself"),
        ({"base": "pup_survival: {distribution: uniform, lower: 0, upper: 0.1}"}, 1, "alpha is"),
        (
            {"first_year": 1990, "base": "fleets: {net: {modern: {f: last_historic}}}"},
            1,
            "there is no historic year",
        ),
        ({"base": "pup_survival: {distribution: uniform, lower: 0.95, upper: 1}"}, 0, "at a bound"),
    ],
)
def test_trouble_is_named(write, cli, settings, status, words):
    found, printed = cli("run", write(**settings))
    assert (found, words in " ".join(printed.split())) == (status, True), printed
