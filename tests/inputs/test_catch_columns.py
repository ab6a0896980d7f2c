"""Only catch is added to the catch. Every value is invented."""

from itertools import accumulate

import numpy as np
import pandas as pd
import pytest

from shark_calc.inputs.problems import InputError
from shark_calc.inputs.project import validate_project
from shark_calc.inputs.reading.arithmetic import find_sums

LINE = np.array([120.4, 150.7, 183.2, 211.9, 174.3, 242.6, 198.8, 163.5])
NET = np.array([30.3, 45.8, 52.1, 65.4, 91.7, 38.2, 77.6, 24.9])
TRAP = np.array([12.2, 7.4, 19.6, 3.1, 0, 14.8, 22.3, 9.7])
HOOKS = np.array([732, 1037, 1192, 1608, 1411, 1875, 1320, 1254])
BOTH = (LINE + NET).round(1)
EARLY = np.arange(8) < 3


def wide(**columns):
    return pd.DataFrame(columns, pd.RangeIndex(2001, 2009, name="year")).to_csv()


def long(**columns):
    frame = pd.DataFrame(columns, pd.RangeIndex(2001, 2009, name="year"))
    stacked = frame.melt(var_name="fleet", value_name="catch", ignore_index=False)
    return stacked.dropna().to_csv()


both_layouts = pytest.mark.parametrize("layout", [wide, long])


@both_layouts
@pytest.mark.parametrize(
    "columns",
    [
        {"X": BOTH},
        {"X": BOTH.round()},
        {"X": BOTH.round(-1)},
        {"X": np.where(EARLY, np.nan, BOTH)},
        {"X": BOTH + 90 * (np.arange(8) == 4)},
        {"X": BOTH, "Trap": TRAP},
        {"Trap": TRAP, "X": LINE + TRAP},
        {"Trap": TRAP, "Offshore": BOTH, "X": BOTH + TRAP},
        {"Effort": HOOKS, "X": BOTH},
    ],
    ids=[
        *("exact", "rounded", "to tens", "with blanks", "one mistyped", "subtotal"),
        *("scattered parts", "total of a subtotal", "beside effort"),
    ],
)
def test_a_sum_is_refused_under_any_name_and_the_remedy_works(read_text, layout, columns):
    content = layout(Line=LINE, Net=NET, **columns)
    with pytest.raises(InputError, match=r'"X"(: this)? looks like the sum of') as refusal:
        read_text(content, "catch")
    only = str(refusal.value).split("--catch-column ")[1].split()[0].split(",")
    frame, _ = read_text(content, "catch", only=only)
    assert frame["catch"].sum() == pytest.approx(BOTH.sum() + TRAP.sum() * ("Trap" in columns))


@both_layouts
@pytest.mark.parametrize("name", ["Grand Total", "All gears", "TOTAL"])
def test_a_named_total_is_refused_though_some_of_its_fleets_are_absent(read_text, layout, name):
    with pytest.raises(InputError, match="counted twice"):
        read_text(layout(Line=LINE, **{name: BOTH}), "catch")


@both_layouts
@pytest.mark.parametrize(
    "columns",
    [
        {"Line": LINE, "Net": LINE, "Trap": 0 * LINE},
        {"Line": LINE, "Net": LINE, "Trap": 0 * LINE + 0.1},
        {"A": 0.5 * BOTH, "B": 0.3 * BOTH, "C": 0.2 * BOTH},
        {"A": [2] * 8, "B": [3] * 8, "C": [5] * 8},
    ],
    ids=["equal fleets", "and a tiny third", "fixed shares", "constants"],
)
def test_a_coincidence_is_no_proof(read_text, layout, columns):
    frame, _ = read_text(layout(**columns), "catch")
    assert frame["catch"].sum() == pytest.approx(np.sum([*columns.values()]))


@both_layouts
@pytest.mark.parametrize(
    "columns",
    [
        {"Total landings": LINE, "Discards": NET},
        {"Total commercial": LINE, "Total recreational": NET},
        {"Total": LINE * EARLY, "Line": LINE * ~EARLY, "Net": NET * ~EARLY},
        {"Hooks and lines": LINE, "Set nets": NET, "Charter boats": TRAP},
        {"FAD sets": LINE, "Small vessels": NET, "Discards at 20%": TRAP},
        {"SE": LINE, "NE": NET, "Lower Bay": TRAP},
        {"Catch_PER": LINE, "Catch_CHL": NET, "Recreational per MRIP catch": TRAP},
        {"Commercial": LINE, "Combined gears": NET},
        {"Line": LINE, "Net": NET, "Combined": TRAP},
        {"Landings": TRAP, "Recreational": LINE, "Hooks catch": NET},
        {"Hooks (t)": LINE, "Handline (t)": NET},
        {"Line": 0.7 * BOTH, "Net": 0.3 * BOTH},
        {"Line": 2.2 * NET, "Net": NET},
        {"Line (t)": LINE, "Net (kg)": 1000 * LINE},
    ],
    ids=lambda columns: ",".join(columns),
)
def test_real_fleets_with_suggestive_names_pass_without_a_word(read_text, layout, columns):
    frame, said = read_text(layout(**columns), "catch")
    assert (frame["catch"].sum(), said) == (pytest.approx(np.sum([*columns.values()])), "")


def test_unrelated_simulated_fleets_are_never_proven_a_sum():
    rng = np.random.default_rng(1)
    for _ in range(150):
        years, fleets = rng.integers(3, 30), rng.integers(3, 12)
        sizes, trend = 10 ** rng.uniform(0, 3, fleets), rng.lognormal(0, 0.5, (years, 1))
        values = (sizes * trend * rng.lognormal(0, 0.3, (years, fleets))).round()
        assert not any(found.is_proven for found in find_sums(pd.DataFrame(values)).values())


NOT_CATCH = {
    "Effort": HOOKS,
    "No. of trips": HOOKS,
    "Hooks (1000)": HOOKS,
    "Line hooks": HOOKS,
    "days_at_sea": HOOKS,
    "nominalCPUE": LINE / HOOKS,
    "Catch per trip": LINE / HOOKS,
    "Price ($)": TRAP,
    "Value": HOOKS,
    "Value_EUR": HOOKS,
    "Nhooks": HOOKS,
    "% Line": TRAP,
    "TAC": HOOKS,
    "Line_cv": TRAP / 100,
    "To date": [*accumulate(BOTH)],
    "X": (100 * LINE / BOTH).round(1),
    "time_end": range(2002, 2010),
}


@both_layouts
@pytest.mark.parametrize("name", NOT_CATCH)
def test_what_is_not_catch_is_left_out_and_named(read_text, layout, name):
    frame, said = read_text(layout(Line=LINE, Net=NET, **{name: NOT_CATCH[name]}), "catch")
    assert frame["catch"].sum() == pytest.approx(BOTH.sum())
    assert f'"{name}" looks like' in said and "is not used" in said


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"A": LINE, "B": HOOKS, "C": (LINE / HOOKS).round(3)}, '"A" looks like "B" times "C"'),
        ({"Landings": LINE, "Longline hooks": HOOKS}, "looks like effort"),
        ({"Line": LINE, "Total landings": BOTH}, "looks like the sum"),
        ({"Nets": NET, "Hooks": LINE}, "looks like effort"),
        ({"Longline": LINE, "Number": HOOKS}, "looks like a count"),
        ({"Landings": LINE, "Hooks": NET}, "looks like effort"),
        ({"Discards": NET, "Hooks": HOOKS}, "looks like effort"),
        ({"Handline": NET, "Hooks": HOOKS, "Trawl": TRAP}, "looks like effort"),
        ({"Charter": LINE, "Boats": NET, "Pier": TRAP}, "looks like effort"),
        ({"Nets (1000)": NET, "Hooks (1000)": LINE}, "looks like effort"),
        ({"Commercial": LINE, "Price Inlet": NET}, "looks like money"),
        ({"TAC landings": LINE, "Landings": NET}, "looks like a catch limit"),
        ({"Commercial": LINE, "Index fleet": NET}, "looks like an index"),
        ({"ESP": LINE, "PRT": NET, "CV": TRAP}, "looks like the error"),
        ({"Longline": LINE, "Longline SE": NET}, "looks like the error"),
        ({"Landings": LINE, "Unreported (fraction raised)": NET}, "looks like a share"),
        ({"Line": LINE, "Total": NET}, "looks like the sum"),
        ({"Landings": LINE, "Low": NET, "High": TRAP}, "looks like a limit"),
        ({"Upper": 0.5 * BOTH, "Middle": 0.35 * BOTH, "Lower": 0.1 * BOTH}, "looks like a limit"),
        ({"A": 0.2 * BOTH, "B": 0.3 * BOTH, "C": 0.4 * BOTH}, "looks like a limit"),
        ({"Dressed weight": NET, "Whole weight": LINE}, "in another unit"),
        ({"Landings": LINE, "Innsats": HOOKS}, 'since it dwarfs "Landings"'),
    ],
)
def test_what_is_merely_doubtful_is_read_with_a_warning(read_text, columns, words):
    frame, said = read_text(wide(**columns), "catch")
    assert (frame["fleet"].nunique(), words in said) == (len(columns), True), said
    assert "It is added to the catch." in said


@both_layouts
@pytest.mark.parametrize(
    "name",
    ["Hooks", "Nvessels", "Esfuerzo", "Esforço", "Jours de mer", "kW days", "No. of sharks"],
)
def test_effort_or_a_count_far_above_the_landings_is_left_out(read_text, layout, name):
    frame, said = read_text(layout(Landings=LINE, **{name: HOOKS}), "catch")
    assert (frame["catch"].tolist(), "is not used" in said) == ([*LINE], True)


@both_layouts
@pytest.mark.parametrize(
    "names",
    [
        ("Discards", "Discards_L95", "Discards_U95"),
        ("Landings", "q025", "q975"),
        ("Landings", "Low", "High"),
        ("Longline", "Longline min", "Longline max"),
        ("LL", "LL lower", "LL upper"),
    ],
)
def test_the_limits_of_a_catch_are_left_out(read_text, layout, names):
    columns = dict(zip(names, (LINE, LINE - NET, LINE + 3 * NET + TRAP), strict=True))
    frame, said = read_text(layout(**columns), "catch")
    assert (frame["catch"].tolist(), said.count(f'a limit of "{names[0]}"')) == ([*LINE], 2)


@pytest.mark.parametrize(
    ("kept", "other", "factor"),
    [
        ("Tonnes", "Kg", 1000),
        ("A", "B", 2204.62),
        ("Dressed", "Whole", 1.39),
        ("Landings_mt", "Landings_lbs", 2204.62),
    ],
)
def test_one_catch_in_two_units_is_refused_and_the_remedy_works(read_text, kept, other, factor):
    content = wide(**{other: (LINE * factor).round(), kept: LINE})
    with pytest.raises(InputError, match=rf'(?s)"{kept}" in another unit.*--catch-column {kept} '):
        read_text(content, "catch")
    assert read_text(content, "catch", only=[kept])[0]["catch"].tolist() == [*LINE]


@pytest.mark.parametrize("only", [None, ["Landings_mt", "Landings_lbs"]])
def test_two_columns_of_one_fleet_are_named_as_the_cause(read_text, only):
    with pytest.raises(InputError, match='"Landings_lbs": this column and "Landings_mt" both hold'):
        read_text(wide(Landings_mt=LINE, Landings_lbs=HOOKS), "catch", only=only)


@pytest.mark.parametrize("name", ["Boats", "Foreign"])
def test_a_doubtful_column_beside_one_named_catch_is_asked_about(read_text, name):
    with pytest.raises(InputError, match="If it is catch too"):
        read_text(wide(catch=LINE, **{name: HOOKS if name == "Foreign" else NET}), "catch")


@both_layouts
@pytest.mark.parametrize(("name", "values"), [("X", BOTH), ("Effort", HOOKS)])
def test_only_overrules_but_not_silently(read_text, layout, name, values):
    content = layout(Line=LINE, Net=NET, **{name: values})
    frame, said = read_text(content, "catch", only=["Line", "Net", name])
    assert frame["catch"].sum() == pytest.approx(BOTH.sum() + values.sum())
    assert f'"{name}" looks like' in said and "since the settings name it" in said


@both_layouts
def test_a_total_by_name_and_by_value_cannot_be_added_to_its_parts(read_text, layout):
    with pytest.raises(InputError, match="counted twice"):
        read_text(layout(Line=LINE, Net=NET, Total=BOTH), "catch", only=["Line", "Net", "Total"])


@both_layouts
def test_a_project_that_keeps_the_right_fleets_stays_valid(make_project, edit, layout):
    settings = """catch:
  base: {table: {file: catch.csv, source: invented}, fleets: [Line, Net]}
  scenarios: {whole: {fleets: [Both]}}
"""
    folder = make_project(settings, {"catch.csv": layout(Line=LINE, Net=NET, Both=BOTH)})
    project = validate_project(folder)
    assert (project.reading_warnings, len(project.tables)) == ([], 1)
    edit(folder / "assessment.yml", "[Both]", "null")
    with pytest.raises(InputError, match="counted twice"):
        validate_project(folder)


def test_a_long_table_sheds_its_effort_but_not_its_discards(read_text):
    content = "year,fleet,catch,{}\n2001,Line,120,7\n2001,Net,30,4\n"
    frame, said = read_text(content.format("effort"), "catch")
    assert (frame["catch"].sum(), "not used: effort" in said) == (150, True)
    with pytest.raises(InputError, match=r"`columns: \{catch: catch\}`"):
        read_text(content.format("discards"), "catch")
    frame, _ = read_text(content.format("discards"), "catch", columns={"catch": "catch"})
    assert frame["catch"].sum() == 150
