"""Quarto's own scripts work from a folder, and an unfamiliar Quarto is left alone."""

import shutil

import pytest
from playwright.sync_api import expect

from shark_calc.render.html.pages import Page
from shark_calc.render.html.quarto_scripts import open_from_folder
from tests.render.browsing import open_page, reading

TAG = '<script src="site_libs/quarto-html/quarto.js" type="module"></script>'
only_quarto = pytest.mark.parametrize("engine", ["quarto"], indirect=True)


@pytest.mark.parametrize(
    "module",
    [
        'import { init } from "./tabs.js";',
        'import * as tabs from "./missing.js";',
        'import * as tabs from "./tabs.js";',
        "console.log(import.meta.url);",
    ],
)
def test_a_module_that_cannot_be_joined_is_left_alone(tmp_path, module):
    scripts = tmp_path / "site_libs/quarto-html"
    scripts.mkdir(parents=True)
    (scripts / "quarto.js").write_text(module)
    (scripts / "tabs.js").write_text("export const init = () => {};")
    page = Page("index.html", TAG)
    open_from_folder(page, tmp_path)
    assert page.body == TAG


@only_quarto
def test_a_reference_to_another_page_fetches_nothing_from_a_folder(dusky_site, desktop):
    open_page(desktop, dusky_site.url("chapters/summary.html"))
    desktop.locator("a.quarto-xref:not([href^='#'])").first.hover()
    desktop.wait_for_timeout(500)
    desktop.locator("a.quarto-xref[href^='#']").first.hover()
    expect(desktop.get_by_role("tooltip")).to_have_count(1)
    desktop.locator(".sidebar-title > a").click()
    assert desktop.url == dusky_site.url("index.html")


@only_quarto
def test_quartos_own_search_goes_on_if_its_functions_are_renamed(awkward_site, browser, tmp_path):
    later = type(awkward_site)("quarto", tmp_path)
    shutil.copytree(awkward_site.folder, later.folder)
    script = later.folder / "site_libs/quarto-search/quarto-search.js"
    script.write_bytes(script.read_bytes().replace(b"fuseSearch(", b"renamedSearch("))
    with later.served() as server, reading(browser, server) as tab:
        open_page(tab, f"{server}index.html")
        expect(later.search(tab, "dogfish").first).to_contain_text("Cases")
        assert tab.evaluate("window.searchIndex") is None


@only_quarto
def test_the_keyboard_opens_a_folded_callout(awkward_site, desktop):
    open_page(desktop, awkward_site.url("cases.html"))
    expect(desktop.get_by_text("grouper")).to_be_hidden()
    desktop.get_by_role("button", name="Folded").press("Enter")
    expect(desktop.get_by_text("grouper")).to_be_visible()
