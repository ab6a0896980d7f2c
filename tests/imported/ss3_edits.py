"""Reading simulated runs, comparing them with their truth, and changing their text."""

import re

import numpy as np
import pandas as pd
import pytest

from shark_calc import read_ss3
from shark_calc.inputs.problems import InputError
from tests.imported.ss3_files import write_run

PUPS = "thousand pups"
# A printed value is off by at most 5e-6 of itself, and a result rests on up to three of them.
ROUNDING = 1.5e-5


def read(folder, **options):
    return read_ss3(folder, **{"spawning_unit": PUPS} | options)


def simulate(folder, **options):
    """The truth, and what is read."""
    return write_run(folder, **options), read(folder)


def refusal(folder):
    with pytest.raises(InputError) as refused:
        read(folder)
    return refused.value.problems[0]


def assert_true(fit, run):
    found = fit.trajectory.set_index("year")
    assert [*found.index] == [*run.trajectory.index]
    np.testing.assert_allclose(found[run.trajectory.columns], run.trajectory, rtol=ROUNDING)


def assert_same(fit, other):
    for name in ("trajectory", "draws", "standard_errors", "estimates", "index_fits"):
        pd.testing.assert_frame_equal(getattr(fit, name), getattr(other, name), obj=name)
    pd.testing.assert_series_equal(fit.likelihood, other.likelihood)
    assert [*fit.details] == [*other.details]
    for name, table in fit.details.items():
        pd.testing.assert_frame_equal(table, other.details[name], obj=name)
    for name in ("measures", "warnings", "faults"):
        assert getattr(fit, name) == getattr(other, name)


def warned(fit, words):
    return any(words in warning for warning in fit.warnings)


def rewrite(path, change):
    before = path.read_text(encoding="utf-8")
    after = change(before)
    assert after != before, "the change did not apply"
    path.write_text(after, encoding="utf-8", newline="\n")


def substitute(path, pattern, new, count=0):
    """`^` and `$` are the ends of a line."""
    rewrite(path, lambda text: re.sub(pattern, new, text, count=count, flags=re.MULTILINE))


def line_of(path, pattern):
    lines = path.read_text(encoding="utf-8").split("\n")
    return next(n for n, line in enumerate(lines, 1) if re.search(pattern, line))


def sections_of(text):
    """By name. In a simulated report, only a heading follows an empty line below the top."""
    start = text.index("\nDEFINITIONS")
    found = {part.split()[0]: f"\n{part.strip(chr(10))}\n" for part in text[start:].split("\n\n")}
    return {"top": text[:start]} | found


def change_section(folder, name, change):
    def changed(text):
        sections = sections_of(text)
        return "".join((sections | {name: change(sections[name])}).values())

    rewrite(folder / "Report.sso", changed)


def drop_sections(folder, *names):
    """As a briefer report would, which lists them as not written."""
    for name in names:
        change_section(folder, name, lambda _: "")
        substitute(folder / "Report.sso", f"^Y {name} ", f"N {name} ")
