"""Equations are drawn as they were written."""

from io import BytesIO

import numpy as np
import pytest
from PIL import Image

from shark_calc.render.html.mathematics import repair_mathml
from tests.render.browsing import PHONE, open_page, reading


def ink(element):
    """The accent's first and last column of dark pixels, and those of the letters."""
    dark = np.array(Image.open(BytesIO(element.screenshot())).convert("L")) < 200
    rows = np.flatnonzero(dark.any(axis=1))
    gaps = rows[:-1][np.diff(rows) > 1]
    assert gaps.size, "the accent touches its letters"
    if element.evaluate("e => e.tagName") == "mover":
        accent, letters = dark[: gaps[0] + 1], dark[gaps[0] + 1 :]
    else:
        accent, letters = dark[gaps[-1] + 1 :], dark[: gaps[-1] + 1]
    return [np.flatnonzero(part.any(axis=0))[[0, -1]] for part in (accent, letters)]


@pytest.fixture
def sharp(browser):
    with reading(browser, device_scale_factor=3) as tab:
        yield tab


def test_the_overlines_of_equation_5_6_cover_their_terms(dusky_site, sharp):
    open_page(sharp, dusky_site.url("chapters/stock-assessment.html"))
    means = sharp.locator(".equation", has_text="(5.6)").locator("mover").all()
    assert len(means) == 3
    for mean in means:
        line, letters = ink(mean)
        assert np.ptp(line) > 0.9 * np.ptp(letters)


def test_wide_accents_cover_their_letters_and_narrow_ones_are_centred(awkward_site, sharp):
    open_page(sharp, awkward_site.url("cases.html"))
    wide, narrow = (
        [ink(e) for e in sharp.locator(f"#eq-{name} :is(mover, munder)").all()]
        for name in ("wide", "narrow")
    )
    assert (len(wide), len(narrow)) == (6, 6)
    for accent, letters in wide:
        assert np.ptp(accent) > 0.7 * np.ptp(letters)
    for accent, letters in narrow:
        assert abs(accent.mean() - letters.mean()) < 0.25 * np.ptp(letters)


def test_a_long_equation_scrolls_beside_its_number_on_a_phone(awkward_site, phone):
    open_page(phone, awkward_site.url("cases.html#eq-long"))
    equation = phone.locator("#eq-long")
    assert equation.locator(".scroll").evaluate("e => e.scrollWidth > 2 * e.clientWidth")
    number = equation.get_by_text("(1.3)", exact=True).bounding_box()
    assert PHONE["width"] - 40 < number["x"] + number["width"] <= PHONE["width"]
    assert equation.inner_text().count("1.3") == 1


def test_mending_twice_changes_nothing(awkward_site):
    page = (awkward_site.folder / "cases.html").read_text(encoding="utf-8")
    assert repair_mathml(page) == page
