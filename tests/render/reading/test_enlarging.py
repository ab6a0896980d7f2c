"""Every figure can be enlarged, by mouse, keyboard and touch."""

import pytest
from playwright.sync_api import expect

from tests.render.browsing import open_page, settle, violations

ENLARGED = ":is(.sc-enlarged, .gslide.current) img"
CONTROLS = "main :is(.sc-enlargeable, a.lightbox)"


def enlarged_width(tab):
    expect(tab.locator(ENLARGED)).to_be_visible()
    expect(tab.locator(ENLARGED).locator("..")).to_be_focused()
    settle(tab)
    return tab.locator(ENLARGED).bounding_box()["width"]


def test_every_figure_of_the_dusky_book_opens_larger(dusky_site, desktop):
    open_page(desktop, dusky_site.url("chapters/stock-assessment.html"))
    pictures = desktop.locator("main img").all()
    assert desktop.locator(CONTROLS).count() == len(pictures) > 20
    tallest = max(pictures, key=lambda picture: picture.bounding_box()["height"])
    for picture in (pictures[0], tallest):
        width = picture.bounding_box()["width"]
        picture.click()
        assert enlarged_width(desktop) > 1.3 * width
        desktop.get_by_role("button", name="Close").click()
        expect(desktop.locator(ENLARGED)).to_have_count(0)


@pytest.mark.parametrize("which", [0, 1], ids=["figure", "picture without a lightbox"])
def test_the_keyboard_opens_a_figure_and_returns_to_it(awkward_site, desktop, which):
    open_page(desktop, awkward_site.url("cases.html"))
    control = desktop.locator(CONTROLS).nth(which)
    control.press("Enter")
    assert enlarged_width(desktop) >= 700
    assert violations(desktop) == []
    desktop.keyboard.press("Escape")
    expect(desktop.locator(ENLARGED)).to_have_count(0)
    expect(control).to_be_focused()


def test_a_finger_opens_a_figure_and_moves_over_it(awkward_site, phone):
    open_page(phone, awkward_site.url("cases.html"))
    phone.locator(CONTROLS).first.tap()
    assert enlarged_width(phone) >= 700
    stage = phone.locator(ENLARGED).locator("..")
    box, screen = stage.bounding_box(), phone.context.new_cdp_session(phone)
    for step, x in enumerate(range(300, 60, -20)):
        touch = [{"x": x, "y": box["y"] + box["height"] / 2}]
        kind = "touchMove" if step else "touchStart"
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touch})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    settle(phone)
    assert stage.evaluate("e => e.scrollLeft") > 100
