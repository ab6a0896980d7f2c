"""What a reader is shown of imported runs."""

import re

import numpy as np
import pandas as pd
import pytest

from shark_calc import Report
from shark_calc.assessment.composition_fits import mean_sizes, pooled
from shark_calc.exhibits import imported as exhibits
from shark_calc.exhibits import models, review
from tests.exhibits.plotted import check_csv
from tests.imported.r_files import write_jabba, write_spict
from tests.imported.ss3_files import write_run
from tests.imported.test_refits import write_profile
from tests.starter.test_sandbar import words_of

RUN = "imported/base"
# Where "MSY" may stand in the report of a run that has only a proxy.
BESIDE_A_PROXY = (
    r"not at MSY|proxy for MSY|\(MSY\), or to a stated proxy|MSY.{0,40}or of a proxy|"
    r"scales biomass and MSY"
)


@pytest.fixture
def rendered(cli, own_cache, tmp_path):
    """The words of each page of a new project, from options that name paths under `tmp_path`."""

    def render(**options):
        given = [word for key, path in options.items() for word in (f"--{key}", tmp_path / path)]
        assert cli("new", tmp_path / "stock", *given)[0] == 0
        status, printed = cli("render", tmp_path / "stock", "--to", "html", "--engine", "embedded")
        assert status == 0, printed
        pages = (tmp_path / "stock/_book/chapters").glob("*.html")
        return {page.stem: words_of(page) for page in pages}

    return render


def test_a_whole_report_from_every_program(rendered, tmp_path, subtests):
    r0 = write_run(tmp_path / "run").parameters["SR_LN(R0)"]
    write_run(tmp_path / "run/retrospectives/1", peel=1, scale=1.1)
    write_run(tmp_path / "other", fishing=1.3)
    write_run(tmp_path / "jitter", report_name="Report1.sso", objective=260, fishing=0.9)
    write_profile(tmp_path / "profile", {r0 - 0.1: 252, r0: 250})
    write_jabba(tmp_path / "j.rdata"), write_spict(tmp_path / "s.rds")
    (tmp_path / "t.csv").write_text("year,stock_ratio,f_ratio\n2019,1,0.5\n2020,1.1,0.4\n")
    refits = {"sensitivities": "other", "jitters": "jitter", "profile": "profile"}
    pages = rendered(ss3="run", jabba="j.rdata", spict="s.rds", trajectory="t.csv", **refits)

    whole = " ".join(pages.values())
    assert re.findall(r"files give no|\?@|\bnan\b|Spawning \w+ \(t\)", whole) == []
    for words in ("Pearson residuals of the age", "Likelihood profiles", "cannot be projected"):
        assert words in pages["stock-assessment"]
    report = Report.open(tmp_path / "stock")
    title = exhibits.history_figure(report, RUN).figure.axes[0].get_title("left")
    assert title == "Spawning output (unit not stated)"
    inputs = tmp_path / "stock/_book/site/inputs/files"
    assert (inputs / "report.sso").read_bytes() == (tmp_path / "run/Report.sso").read_bytes()
    assert not [*inputs.glob("report1*")]

    figures = [name for name in exhibits.__all__ if name.endswith("_figure")]
    for name in figures:
        is_of_all = name.startswith(("overlay", "jitter", "profile"))
        with subtests.test(name):
            check_csv(getattr(exhibits, name)(*([report] if is_of_all else [report, RUN])))
    for figure in (review.status_figure, review.kobe_figure, review.retrospective_figure):
        check_csv(figure(report))


def test_a_proxy_is_never_called_msy(rendered, tmp_path):
    write_run(tmp_path / "run", proxy="btgt"), write_run(tmp_path / "run/retrospectives/1", peel=1)
    pages = rendered(ss3="run")
    left = re.sub(BESIDE_A_PROXY, "", " ".join(pages.values()))
    assert re.findall(r"(?i).{0,30}msy.{0,30}", left) == []
    assert "at a proxy: 40% of the unfished spawning output" in pages["summary"]

    report = Report.open(tmp_path / "stock")
    for figure in (review.status_figure(report), review.kobe_figure(report)):
        labels = [f"{axes.get_xlabel()} {axes.get_ylabel()}" for axes in figure.figure.axes]
        assert "msy" not in f"{labels} {figure.alt} {figure.download.to_csv()}".lower()
    named = report.results[report.results["quantity"].str.contains("(?i)msy|_ratio")]
    named = named[named["analysis"].isin(["imported", "status"])]
    assert named["unit"].str.endswith("at a proxy for MSY").all()
    note = report.value("imported/base/MSY//mode").note.result
    assert note == "Yield at the proxy for MSY: mode (t)"


@pytest.mark.parametrize(
    "options", [{"estimation": False}, {"gradient": 0.3}, {"on_bound": "SR_LN(R0)"}], ids=str
)
def test_a_run_that_is_not_usable_gives_no_finding(imported, tmp_path, options):
    write_run(tmp_path / "run", **options)
    report = imported("{base: {ss3: run}}")
    assert "status is therefore not known" in review.status_sentence(report)
    assert "probably" not in review.status_sentence(report) + review.agreement_sentence(report)
    assert review.status_table(report).data["Model"][0] == "Stock Synthesis (not usable)"
    assert "not usable" in review.kobe_figure(report).alt
    assert "no forecast that can be used" in str(exhibits.outlook(report))
    assert report.number("imported/base/usable//value") == 0


def test_such_a_run_has_no_say_beside_a_usable_one(imported, tmp_path):
    write_run(tmp_path / "bad", gradient=5, fishing=3)
    write_run(tmp_path / "good", fishing=0.2)
    runs = "{base: {ss3: good}, scenarios: {bad: {ss3: bad}}}"
    report = imported(runs, "status: {runs: [imported/base, imported/bad]}")
    sentence = review.status_sentence(report)
    assert "overfishing was probably not occurring." in sentence
    assert "“Stock Synthesis: bad” is not usable" in sentence
    assert " to " not in str(review.range_sentence(report))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"hessian": False}, "no Hessian"),
        ({"on_bound": "SR_BH_steep"}, "on a bound"),
        ({"beta": 2, "version": "3.30.22.1"}, "get the reference points of that curve wrong"),
    ],
)
def test_a_lesser_doubt_reaches_the_summary(imported, tmp_path, options, words):
    write_run(tmp_path / "run", **options)
    report = imported("{base: {ss3: run}}")
    assert words in exhibits.cautions(report)
    assert exhibits.fit_sentence(report, RUN).startswith("Treat the run with caution.")


def test_standard_errors_alone_give_intervals_and_no_probabilities(imported, tmp_path):
    truth = write_run(tmp_path / "run", f_basis="(F)/(Fmsy);_with_F=sum(full_Fs)")
    (tmp_path / "run/covar.sso").unlink()
    report = imported("{base: {ss3: run}}", "status: {}\nrebuilding: {}")
    value, sd = truth.derived["F_2020"], truth.derived_sds["F_2020"]
    upper = report.number("status/imported.base/f_ratio//upper")
    assert upper == pytest.approx(value * np.exp(1.28155 * sd / value), rel=1e-4)
    assert not report.results.index.str.contains("probability|stock_ratio//upper").any()
    assert "No probabilities are available" in review.status_sentence(report)
    assert "probably" not in review.status_sentence(report)
    assert "cannot be projected" in str(review.rebuilding_sentence(report))
    assert "cannot be projected" in models.projection_table(report, "imported").data.iloc[0, 0]


def test_samples_are_pooled_by_their_sizes():
    samples = pd.DataFrame(
        {
            "sample": [1, 1, 2, 2],
            "bin": [10.0, 20.0] * 2,
            "observed": [1, 0, 0, 1.0],
            "expected": 0.5,
            "sample_size": [30, 30, 10, 10],
        }
    ).assign(kind="Length", fleet="Net", sex="Both sexes", year=2000)
    assert [*pooled(samples)["observed"]] == [0.75, 0.25]
    # The middles are 15 and 25, so the expected SD is 5, of 40 animals.
    mean = mean_sizes(samples).iloc[0]
    assert (mean["observed"], mean["expected"]) == (17.5, 20)
    assert mean["upper_95"] == pytest.approx(17.5 + 1.96 * 5 / 40**0.5)
