from typing import Annotated, Literal

import pytest
from pydantic import Field, ValidationError

from shark_calc.inputs.document import read_document
from shark_calc.inputs.settings import Scenario, Scenarios, Section
from shark_calc.inputs.settings_errors import explain


class Normal(Section):
    distribution: Literal["normal"]
    mean: float
    sd: float = Field(1, gt=0)


class Uniform(Section):
    distribution: Literal["uniform"]
    upper: float


class Run(Scenario):
    priors: dict[str, Annotated[Normal | Uniform, Field(discriminator="distribution")]] = Field({})
    weighting: Literal["equal", "inverse_cv"] = "equal"
    series: list[str] | None = None


class Settings(Scenarios[Run]):
    pass


BASE = """\
model:
  base:
    series: [A, B]
    priors:
      r: {distribution: normal, mean: 1, sd: 2}
  scenarios:
"""


@pytest.fixture
def parse(make_project):
    def parse(text):
        document = read_document(make_project(text))
        try:
            return Settings.model_validate(document.content["model"])
        except ValidationError as failure:
            return [str(problem) for problem in explain(failure, Settings, document, ("model",))]

    return parse


def test_scenarios_are_changes_to_the_base(parse):
    runs = parse(
        BASE
        + "    high_r: {priors: {r: {mean: 3}}}\n"
        + "    both: {extends: high_r, series: null}\n"
        + "    flat: {priors: {r: {distribution: uniform, upper: 4}}}\n"
    ).runs
    assert (runs["high_r"].priors["r"].mean, runs["high_r"].priors["r"].sd) == (3, 2)
    assert (runs["both"].priors["r"].mean, runs["both"].series) == (3, None)
    assert runs["flat"].priors["r"] == Uniform(distribution="uniform", upper=4)
    assert runs["base"].priors["r"].mean == 1
    assert [run.label for run in runs.values()] == ["Base case", "High r", "Both", "Flat"]


def test_an_inherited_mistake_is_reported_once_with_its_line_and_the_nearest_key(parse):
    problems = parse(BASE.replace("sd: 2", "sdd: 2") + "    other: {weighting: equal}\n")
    assert problems == [
        'assessment.yml, line 7, key "model.base.priors.r.sdd": "sdd" is not a known key.\n'
        'Did you mean "sd"?'
    ]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("{weighting: inverse_cw}", 'Did you mean "inverse_cv"?'),
        ("{priors: {r: {sd: 0}}}", "it must be greater than 0"),
        ("{priors: {r: {mean: .nan}}}", "finite"),
        ("{priors: {r: {distribution: uniformm}}}", 'Did you mean "uniform"?'),
        ("{priors: {r: {distribution: uniform}}}", '"upper" is missing'),
        ("{extends: bass}", 'Did you mean "base"?'),
        ("{series: A}", "Write it as ['A']"),
    ],
)
def test_mistakes_in_a_scenario(parse, change, expected):
    (problem,) = parse(BASE + f"    other: {change}\n")
    assert expected in problem


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("seed: 1\nseed: 2\n", 'line 4, key "seed": this key is also on line 3'),
        ("seed: [1\nx: 2\n", "line 4: this is not valid YAML"),
        ("sede: 1\n", 'Did you mean "seed"?'),
        ("seed: *first\n", 'line 3: "*first" repeats the value that is marked "&first"'),
        ("a: {upper: 1,000,000 }\n", 'key "a.upper": the comma ends the value at "1"'),
        ("a: {mean: 0,05, cv: 1}\n", "Write numbers without commas"),
        ("a: [1,000, 2000]\n", "Write numbers without commas"),
        ("seed: 1,000\n", "Write numbers without commas"),
        ("a: {source: Smith, 2006}\n", "Put text that holds a comma in quotes"),
        ("a: {source: Smith, Jones, file: a}\n", "Put text that holds a comma in quotes"),
    ],
)
def test_bad_documents_exit_with_status_2(make_project, cli, text, expected):
    status, printed = cli("validate", make_project(text))
    assert status == 2
    assert expected in printed


def test_commas_and_empty_values_that_are_meant_pass(make_project):
    document = read_document(make_project("a: {b: 1, c: , d: [0,0.5,10,100], e: {f}}\n"))
    assert document.content["a"] == {"b": 1, "c": None, "d": [0, 0.5, 10, 100], "e": {"f": None}}


@pytest.mark.parametrize(
    ("shape", "cv", "remedy"),
    [
        ("40", "0.3", "If it is a percentage, write 0.4."),
        ("lifetable", "0.3", 'Did you mean "life_table"?'),
        ("0.5", "-1", "it must be greater than 0"),
    ],
)
def test_a_mistake_that_aliases_repeat_is_reported_once(make_project, cli, shape, cv, remedy):
    text = f"""\
production:
  base:
    priors: &priors {{r: {{distribution: lognormal, mean: 0.1, cv: {cv}}}}}
    bmsy_over_k: &shape {shape}
state_space:
  base: {{priors: {{<<: *priors}}, bmsy_over_k: *shape}}
"""
    status, printed = cli("validate", make_project(text))
    assert (status, printed.count("assessment.yml"), remedy in printed) == (2, 1, True), printed


def test_a_folder_without_a_project(tmp_path, cli):
    status, printed = cli("run", tmp_path)
    assert status == 2
    assert "shark-calc new" in printed
