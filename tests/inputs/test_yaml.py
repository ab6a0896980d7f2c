"""Settings are read as they were typed, and YAML that could not be read is refused at once."""

import pickle
import sys

import pytest
import yaml
from hypothesis import example, given
from hypothesis import strategies as st

from shark_calc.inputs.bounded_yaml import load_yaml
from shark_calc.inputs.literal_yaml import LiteralLoader
from shark_calc.inputs.problems import InputError
from shark_calc.inputs.project import open_project
from shark_calc.inputs.settings import Section
from shark_calc.starter.settings_text import _inline

PRIOR = "production: {base: {priors: {r: {distribution: lognormal, mean: 0.1, cv: 1}, K: %s}}}\n"
K = PRIOR % "{distribution: lognormal, mean: %s, cv: 1}"
SURVEY = "standardization: {surveys: {Bay: {sets: {file: sets.csv, source: s}, %s}}}\n"
NAMES = ["NO", "On", "Yes", "true", "1.10", "007", "010", "089", "0x1F", "1_000", "1e5", "1:30"]
NAMES += ["2006-05-01", "2006-13-45", "+1", ".5", ".inf", "="]


class Named(Section):
    names: dict[str, str] = {}  # noqa: RUF012
    number: float = 0


def survey(make_project, keys):
    return open_project(make_project(SURVEY % keys)).sections["standardization"].surveys["Bay"]


@pytest.mark.parametrize(
    "typed", ["020000", "0_20_000", "20000.00", "2e4", "2.0e+4", "0x4E20", "+020000", "020000.0"]
)
def test_a_number_is_read_as_typed(make_project, typed):
    mean = open_project(make_project(K % typed)).sections["production"].base.priors.K.mean
    assert (mean, type(mean)) == (20000, float)


@pytest.mark.parametrize("typed", ["yes", "true", "Off", "1:30", "1:30.5", "2006-05-01", "0o17"])
def test_what_is_not_a_number_is_refused_with_its_place(make_project, typed):
    with pytest.raises(InputError) as refusal:
        open_project(make_project(K % typed))
    place = 'line 3, key "production.base.priors.K.mean"'
    assert f'{place}: "{typed}" is not a number' in str(refusal.value)


def test_whole_numbers(make_project):
    seed = open_project(make_project("seed: 010\n")).seed
    assert (seed, str(seed)) == (10, "10")
    with pytest.raises(InputError, match='line 3, key "seed": "on" is not a whole number'):
        open_project(make_project("seed: on\n"))


@pytest.mark.parametrize("name", NAMES)
def test_a_name_is_read_as_typed(make_project, name):
    read = survey(make_project, f"catch: {{{name}: {name}}}, factors: [{name}], effort: {name}")
    assert (read.catch, read.factors, read.effort) == ({name: name}, [name], [name])
    assert type(read.factors[0]) is str
    assert survey(make_project, f"catch: {name}").catch == {"Bay": name}


def test_keys_that_are_equal_only_as_numbers_stay_apart(make_project):
    read = survey(make_project, "catch: {1.1: a, 1.10: b, 1: c, yes: d, null: e}, effort: [01,02]")
    assert read.catch == {"1.1": "a", "1.10": "b", "1": "c", "yes": "d", "null": "e"}
    assert read.effort == ["01", "02"]


def test_null_as_a_name_asks_for_quotes(make_project):
    with pytest.raises(InputError, match=r'factors.0": this has no value.\n.*needs quotes'):
        survey(make_project, "catch: a, factors: [NULL]")
    assert survey(make_project, 'catch: a, factors: ["NULL"]').factors == ["NULL"]


@pytest.mark.parametrize("word", ["yes", "no", "Yes", "NO", "on", "Off", "true", "FALSE", "0", "1"])
def test_a_switch_means_what_it_does_in_yaml(make_project, word):
    assert survey(make_project, f"catch: a, select: {word}").select is bool(yaml.safe_load(word))


def test_lists_in_a_list_need_no_space(make_project):
    text = "indices: {table: {file: a, source: s}, periods: {A: [[2001,2010],[2011,2020]]}}\n"
    periods = open_project(make_project(text)).sections["indices"].periods
    assert periods == {"A": [(2001, 2010), (2011, 2020)]}


def test_values_survive_a_worker_and_are_shown_as_typed():
    content = pickle.loads(pickle.dumps(load_yaml("[0.30, 010, no, 2]", "", LiteralLoader)))
    assert content[:2] == [0.3, 10]
    assert yaml.safe_dump(content, default_flow_style=True) == "[0.30, 010, no, 2]\n"


@given(st.sampled_from([*NAMES, "null", "~", "<<"]) | st.text(max_size=20), st.floats(0, 1e30))
@example("a, b: #c", 1e-5)
def test_what_new_writes_reads_back_the_same(name, number):
    text = f"names: {{{_inline('key')}: {_inline(name)}}}\nnumber: {_inline(number)}"
    read = Named.model_validate(load_yaml(text, "", LiteralLoader))
    assert (read.names, read.number) == ({"key": name}, number)
    if name.isprintable():
        keyed = load_yaml(f"names: {_inline({name: name})}", "", LiteralLoader)
        assert Named.model_validate(keyed).names == {name: name}


def repeated(first, form):
    """Thirty levels, each of which holds the one before it nine times."""
    levels = [f"a{n + 1}: &a{n + 1} {form % ', '.join([f'*a{n}'] * 9)}\n" for n in range(30)]
    return f"a0: &a0 {first}\n" + "".join(levels)


CHAIN = "a0: &a0 []\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(2000))
EXCESSES = {
    "aliases": (repeated("[x]", "[%s]"), "line 8: with any aliases"),
    "merges": (repeated("{x: 1}", "{<<: [%s]}"), "line 8: with any aliases"),
    "long text": (f"a: &a {'x' * 10**6}\nb: [{'*a, ' * 10**4}]", "line 4: with any aliases"),
    "many values": (f"a: [{'1,' * 500_000}]", "passes 100,000 values"),
    "own alias": ("a: &a [*a]\n", 'line 3: "*a" is inside the value that it repeats'),
    "own merge": ("a: &a {<<: *a}\n", 'line 3: "*a" is inside the value that it repeats'),
    "brackets": ("a: " + "[" * 500_000, "line 3: "),
    "dashes": ("a:\n" + "- " * 500_000, "line 4: values are nested over 50 deep"),
    "chain": (CHAIN, "values are nested over 50 deep"),
    "tag": ("a: !!int ''\n", "this is not valid YAML"),
    "digits": (f"seed: {'9' * 10_000}\n", "this is not valid YAML"),
    "list as key": ("[a]: 1\n", "line 3: this is not valid YAML"),
}


@pytest.mark.parametrize(("text", "message"), EXCESSES.values(), ids=EXCESSES)
def test_what_cannot_be_read_is_refused(make_project, cli, text, message):
    status, printed = cli("validate", make_project(text))
    assert status == 2
    assert message in printed


@pytest.mark.skipif(sys.platform == "win32", reason="the file would not be sparse")
def test_a_huge_file_is_refused_unread(make_project, cli):
    folder = make_project()
    with (folder / "assessment.yml").open("ab") as file:
        file.truncate(6 * 10**9)
    status, printed = cli("validate", folder)
    assert (status, "it is over 2 MB" in printed) == (2, True)


def test_other_files_keep_the_usual_meaning_of_yaml():
    text = "a: &a {toc: true, depth: 2, date: 2006-05-01}\nb: {<<: *a, depth: 0.30}\n"
    assert load_yaml(text, "_quarto.yml") == yaml.safe_load(text)
    with pytest.raises(InputError, match=r"_quarto\.yml, line 6: with any aliases"):
        load_yaml(repeated("[x]", "[%s]"), "_quarto.yml")
