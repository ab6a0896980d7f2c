"""Seeded properties of the reader of Stock Synthesis output."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shark_calc.inputs.problems import InputError
from tests.imported.ss3_edits import ROUNDING, assert_same, assert_true, read, simulate
from tests.imported.ss3_files import write_run

F_BASES = ["_abs_F", "(F)/(Fmsy)", "(F)/(F60%SPR)", "(F)/(F_at_B40%)", "(F)/(Fmsy);log"]
B_BASES = ["100%*Virgin_Biomass", "40%*Virgin_Biomass", "100%*B_MSY;log", "100%*EndYr_Biomass"]
VERSIONS = st.sampled_from(["3.30.24.2", "3.24Z"])
JUNK = ["nan", "inf", "-1.#IND", "_", "****", "1e999", "é"]


def seeded(examples):
    return settings(derandomize=True, database=None, deadline=None, max_examples=examples)


@seeded(20)
@given(
    options=st.fixed_dictionaries(
        {
            "version": VERSIONS,
            "f_basis": st.sampled_from(F_BASES),
            "b_basis": st.sampled_from(B_BASES),
            "proxy": st.sampled_from([None, "spr", "btgt"]),
            "scale": st.sampled_from([1e-3, 1.0, 1e6]),
            "fishing": st.floats(0.2, 2),
            "peel": st.integers(0, 4),
            "sexes": st.sampled_from([2, 1, -1]),
            "seasons": st.integers(1, 4),
            "areas": st.integers(1, 3),
            "platoons": st.sampled_from([1, 3, 5]),
        }
    )
)
def test_the_truth_is_read_whatever_the_basis_dialect_and_structure(tmp_path_factory, options):
    run, fit = simulate(tmp_path_factory.mktemp("run"), **options)
    assert_true(fit, run)
    catch = run.catch.sum(axis="columns").loc[: run.last_year]
    np.testing.assert_allclose(fit.catch, catch, rtol=ROUNDING)
    assert bool(fit.measures.proxy) == bool(run.proxy)
    assert (fit.faults, fit.uncertainty) == ((), "curvature")


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    """Gives, for a version, the text of each file and the fit."""
    found = {}
    for version in ("3.30.24.2", "3.24Z"):
        _, fit = simulate(folder := tmp_path_factory.mktemp("original"), version=version)
        found[version] = {x.name: x.read_text(encoding="utf-8") for x in folder.iterdir()}, fit
    return lambda version: found[version]  # A failure would print a dictionary in full.


@seeded(12)
@given(
    version=VERSIONS,
    space=st.sampled_from([" ", "   ", "\t"]),
    end=st.sampled_from(["\n", "\r\n", "\r", "  \n", "\r\r\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    case=st.sampled_from([str, str.lower, str.upper]),
)
def test_how_the_files_were_saved_changes_nothing(
    tmp_path_factory, originals, version, space, end, encoding, case
):
    folder, (files, fit) = tmp_path_factory.mktemp("saved"), originals(version)
    for name, text in files.items():
        text = text.replace("real stock", "réal stock").replace(" ", space).replace("\n", end)
        (folder / case(name)).write_bytes(text.encode(encoding))
    assert_same(read(folder), fit)


@seeded(40)
@given(version=VERSIONS, random=st.randoms(use_true_random=True))
def test_damage_never_changes_status_in_silence(tmp_path_factory, originals, version, random):
    folder, (files, original) = tmp_path_factory.mktemp("damaged"), originals(version)
    damaged = random.choice(["Report.sso"] * 4 + ["covar.sso", "CompReport.sso"])
    lines = files[damaged].split("\n")
    for n in random.sample(range(len(lines)), 3):
        words = re.split(r"(\s+)", lines[n])
        place = 2 * random.randrange((len(words) + 1) // 2)
        spoilt = "".join([*words[:place], random.choice(JUNK), *words[place + 1 :]])
        lines[n] = random.choice([spoilt, "".join(words[:place]), f"{lines[n]}\n{lines[n]}", ""])
    for name, text in (files | {damaged: "\n".join(lines)}).items():
        (folder / name).write_text(text, encoding="utf-8")
    try:
        fit = read(folder)
    except InputError as error:
        assert error.problems[0].remedy
        return
    if not fit.warnings:
        assert fit.trajectory.equals(original.trajectory)
        assert fit.draws.equals(original.draws)
        assert fit.measures == original.measures


def test_the_seed_decides_the_draws_and_nothing_else(tmp_path):
    write_run(tmp_path)
    first, again, other = (read(tmp_path, seed=seed) for seed in (1, 1, 2))
    assert_same(first, again)
    assert first.trajectory.equals(other.trajectory)
    assert not first.draws.equals(other.draws)
