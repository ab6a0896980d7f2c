"""The shipped catch-free runs against the numbers printed by Cortés et al. (2006)."""

import pytest

from shark_calc.exhibits import catch_free


@pytest.mark.parametrize(("run", "phi0"), [("base", 1.678), ("s6", 32.33), ("s7", 2.456)])
def test_unfished_spawners_per_recruit_are_those_that_the_paper_implies(dusky, run, phi0):
    # The printed alpha over the printed pup survival, which has three decimals.
    assert dusky.number(f"catch_free/{run}/phi0//value") == pytest.approx(phi0, rel=0.0005 / 0.8)


@pytest.mark.parametrize(
    ("name", "mode", "cv"),
    [
        ("depletion/2003", 0.142, 0.81),
        ("F/2003", 0.710, 0.48),
        ("pup_survival/", 0.804, 0.29),
        ("indexed_biomass/1974", 0.947, 0.78),
    ],
)
def test_s1_reproduces_table_4_8(dusky, name, mode, cv):
    assert dusky.number(f"catch_free/s1/{name}/mode") == pytest.approx(mode, rel=0.03)
    assert dusky.number(f"catch_free/s1/{name}/cv") == pytest.approx(cv, abs=0.02)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("relative_biomass", [0.136, 0.123]),
        ("depletion", [0.142, 0.113]),
        ("relative_numbers", [0.098, 0.133]),
    ],
)
def test_s1_reproduces_table_4_9(dusky, name, printed):
    found = [dusky.number(f"catch_free/s1/{name}/{year}/mode") for year in (2003, 2033)]
    assert found == pytest.approx(printed, rel=0.03)


def test_every_cell_of_both_tables_is_in_the_ledger(dusky):
    counts = dusky.ledger.query("source == 'dusky'")["item"].value_counts()
    assert counts["Table 4.8"] == 13 * 8 * 2 - 4  # S2 and S5 print no CV for the two B* rows
    assert counts["Table 4.9"] == 6 * 8


def test_base_shows_the_lesser_of_two_modes_and_says_so(dusky):
    frames = dusky.output("catch_free").frames
    assert frames["modes"][["fleet", "shown"]].values.tolist() == [["REC", False], ["BLL", True]]
    failed = frames["convergence"].query("not passed")
    assert "Log posterior below the best mode's" in set(failed["check"])
    assert dusky.number("catch_free/base/F/1/ranked_mode") == pytest.approx(0.82, rel=0.03)


def test_the_chains_of_s1_converge(dusky):
    checks = dusky.output("catch_free", "s1").frames["convergence"].set_index("check")
    assert checks.loc["Largest R-hat":"Divergent transitions", "passed"].tolist() == [True] * 4


def test_each_mode_has_its_own_name_and_colour_among_the_profiles(dusky):
    (legend,) = catch_free.profile_figure(dusky).figure.legends
    names = [text.get_text() for text in legend.get_texts()]
    assert names == ["BASE, mode 1 (REC)", "BASE, mode 2 (BLL)", "S1, mode 1 (REC)"]
    assert len({line.get_color() for line in legend.get_lines()}) == 3
