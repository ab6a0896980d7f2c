"""The shipped chapters read as prose, and use only what a report offers."""

import re
from pathlib import Path

import pytest

from shark_calc.render.source import INLINE

ROOT = Path(__file__).resolve().parents[2]
CHAPTERS = sorted(
    [ROOT / "index.qmd", *ROOT.glob("chapters/**/*.qmd"), *ROOT.glob("shark_calc/starter/**/*.qmd")]
)
CODE = sorted(ROOT.glob("chapters/dusky/*.py"))
LONGEST_INLINE, LONGEST_LINE = 100, 500


def name(file):
    return file.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("file", CHAPTERS, ids=name)
def test_lines_and_inline_values_are_short(file):
    text = file.read_text("utf-8")
    assert [code for code in INLINE.findall(text) if len(code) > LONGEST_INLINE] == []
    assert [line for line in text.splitlines() if len(line) > LONGEST_LINE] == []


@pytest.mark.parametrize("file", [*CHAPTERS, *CODE], ids=name)
def test_nothing_reaches_behind_the_report(file):
    assert re.findall(r"report\.(?:project|assessment)\b|\.state\b", file.read_text("utf-8")) == []


def test_the_books_python_types_its_last_year_once():
    typed = [year for f in CODE for year in re.findall(r"\b20[03][2-4]\b", f.read_text("utf-8"))]
    assert typed == ["2003"]


def test_no_chapter_is_a_copy_of_another():
    assert len({file.read_bytes() for file in CHAPTERS}) == len(CHAPTERS)
