import re
from pathlib import Path

import pytest

from shark_calc.inputs.project import validate_project
from shark_calc.starter import installation

ROOT = Path(__file__).resolve().parents[2]
CATCH = "year,catch\n" + "".join(f"{2000 + n},{100 + n}\n" for n in range(6))
INDEX = "year,series,index,cv\n" + "".join(f"{2000 + n},A,{9 - n},0.2\n" for n in range(6))
LIFE = "parameter,value\nmaximum_age,30\nage_50_mature,8\nlitter_size,10\nreproductive_cycle,2\n"


@pytest.fixture
def new(cli, tmp_path):
    """Run `new` on files given as text, by option name."""

    def run(*options, folder="stock", **texts):
        for name, text in {"catch": CATCH, "index": INDEX, **texts}.items():
            (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
            options += (f"--{name.replace('_', '-')}", tmp_path / f"{name}.csv")
        return cli("new", tmp_path / folder, *options)

    return run


def files_in(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_catch_and_an_index_give_the_production_models(new, tmp_path):
    status, _ = new("--r", "0.1,0.3", "--unit", "kg")
    project = validate_project(tmp_path / "stock")
    assert status == 0
    assert {"production", "state_space", "status"} <= {*project.sections}
    assert not {"life_history", "age_structured", "standardization"} & {*project.sections}
    prior = project.sections["state_space"].base.priors.r
    assert (prior.mean, prior.cv, project.stock.unit) == (0.1, 0.3, "kg")
    assert (tmp_path / "stock/data/inputs/catch.csv").read_text() == CATCH


def test_a_prior_for_k_reaches_both_production_models(new, tmp_path):
    status, printed = new("--k", "2e5,0.8")
    sections = validate_project(tmp_path / "stock").sections
    priors = [sections[model].base.priors.K for model in ("production", "state_space")]
    assert (status, "no --k" in printed) == (0, False)
    assert [(prior.mean, prior.cv) for prior in priors] == [(200_000, 0.8)] * 2


def test_a_life_history_adds_its_sections_and_the_r_prior(new, tmp_path):
    assert new(life_history=LIFE)[0] == 0
    sections = validate_project(tmp_path / "stock").sections
    assert {"mortality", "demography", "age_structured", "catch_free"} <= {*sections}
    assert sections["production"].base.priors.r.distribution == "life_table"


def test_the_sections_that_are_comments_work_when_switched_on(new, tmp_path):
    new()
    settings = tmp_path / "stock/assessment.yml"
    (tmp_path / "stock/data/inputs/life-history.csv").write_text(LIFE)
    sets = "year,count,hooks,area,month\n2000,1,50,north,6\n2000,2,50,north,6\n2001,0,50,south,7\n"
    (tmp_path / "stock/data/inputs/sets.csv").write_text(sets)
    settings.write_text(re.sub(r"(?m)^# (?= |\w+:)", "", settings.read_text()))
    sections = validate_project(tmp_path / "stock").sections
    assert {"standardization", "steepness", "catch_free", "grid"} <= {*sections}


def test_nothing_in_a_new_project_speaks_of_dusky_sharks(new, tmp_path):
    new(life_history=LIFE)
    files = files_in(tmp_path / "stock")
    assert len(files) > 20
    assert not [name for name, text in files.items() if re.search(rb"(?i)dusky|obscurus", text)]


def test_every_assumption_is_announced_and_written_down(new, tmp_path):
    _, printed = new(index=INDEX.replace(",cv", "").replace(",0.2", ""))
    assert all(words in printed for words in ("no unit", "no CVs", "prior for r", "no --k"))
    assert validate_project(tmp_path / "stock").sections["indices"].default_cv == 0.3


@pytest.mark.parametrize("name", ['"Smith\'s": #1 $hark', "- yes", "1999", "tiburón\tazul"])
def test_any_name_survives_the_settings(new, tmp_path, name):
    assert new("--name", name)[0] == 0
    assert validate_project(tmp_path / "stock").stock.name == name


@pytest.mark.parametrize(
    ("texts", "options", "words"),
    [
        ({"index": INDEX.replace("8,0.2", "8,")}, (), ["index.csv, line 3", "--default-cv"]),
        ({"catch": CATCH.replace("2002,102\n", "")}, (), ["catch.csv, line 4", "2002"]),
        ({"catch": "year,a_t,b_kg\n2000,1,2\n2001,1,2\n"}, (), ["kg", "--unit-factor"]),
        ({"life_history": CATCH}, (), ["life_history.csv", "not that of a life history"]),
        ({}, ("--series", "B"), ['no series "B"']),
        ({}, ("--r", "0.1"), ["--r 0.05,0.4"]),
        ({}, ("--r", "42,37"), ["write 0.42", "write 0.37"]),
        ({}, ("--k", "200,000,1"), ["--k 200000,1"]),
        ({"catch": INDEX, "index": CATCH}, (), ["not swapped"]),
        ({}, ("--r", "nan,1"), ["--r 0.05,0.4"]),
        ({}, ("--cv", "absent.csv"), ["absent.csv", "Check the path"]),
        ({}, ("--example", "dusky"), ["no other option"]),
    ],
)
def test_bad_input_is_explained_and_nothing_is_written(new, tmp_path, texts, options, words):
    status, printed = new(*options, **texts)
    assert status == 2
    assert all(word in printed for word in words), printed
    assert not (tmp_path / "stock").exists()


@pytest.mark.parametrize("name", ["assessment.yml", "README.md", "data/inputs/catch.csv"])
def test_it_never_overwrites(new, tmp_path, name):
    (tmp_path / "stock" / name).parent.mkdir(parents=True)
    (tmp_path / "stock" / name).write_text("mine")
    status, printed = new()
    assert status == 2
    assert "never overwrites" in printed
    assert files_in(tmp_path / "stock") == {Path(name): b"mine"}


def test_an_interrupted_start_can_be_repeated(new, tmp_path):
    new()
    whole = files_in(tmp_path / "stock")
    (tmp_path / "stock/assessment.yml").unlink()
    assert new()[0] == 0
    assert files_in(tmp_path / "stock") == whole


def test_the_example_is_the_shipped_assessment(cli, tmp_path):
    assert cli("new", tmp_path / "copy", "--example", "dusky")[0] == 0
    assert files_in(tmp_path / "copy/data") == files_in(ROOT / "data")
    assert validate_project(tmp_path / "copy").stock.name == "dusky shark"


def test_ci_installs_the_commit_that_made_the_project(monkeypatch):
    class FromGit:
        def read_text(self, _):
            return '{"url": "ssh://example.org/a", "vcs_info": {"vcs": "git", "commit_id": "1f"}}'

    monkeypatch.setattr(installation, "distribution", lambda _: FromGit())
    assert installation.requirement() == "shark-calc @ git+ssh://example.org/a@1f"
