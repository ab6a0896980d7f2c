"""The dusky book and a small book of awkward cases, each set once by each engine."""

import shutil
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from shark_calc.render.extension import EXTENSION, IN_PROJECT
from shark_calc.render.pipeline import render_book
from tests.render.browsing import DESKTOP, PHONE, reading


@dataclass
class Site:
    """A book's pages, and the controls that the engines name differently."""

    engine: str
    root: Path

    @property
    def folder(self):
        return self.root / "_book"

    def url(self, page):
        return f"{self.folder.as_uri()}/{page}"

    def search(self, tab, query):
        """The links to the hits."""
        is_quarto = self.engine == "quarto"
        box = tab.locator(".aa-Input" if is_quarto else "#sc-search")
        if not box.is_visible():
            tab.locator(".quarto-search-button" if is_quarto else "#sc-open-search").click()
        box.fill(query)
        hits = tab.locator(".search-result-link" if is_quarto else "#sc-hits a")
        tab.wait_for_function(
            """q => [...document.querySelectorAll(".search-result-link, #sc-hits a")]
                .some(a => new URL(a.href).searchParams.get("q") === q)""",
            arg=query,
        )
        return hits

    def open_contents(self, tab):
        tab.locator(".quarto-btn-toggle" if self.engine == "quarto" else "#sc-menu").click()

    @contextmanager
    def served(self):
        """The address of the book on a server of this machine."""

        class Quiet(SimpleHTTPRequestHandler):
            def log_message(self, *arguments):
                pass

        handler = partial(Quiet, directory=self.folder)
        with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            try:
                yield f"http://127.0.0.1:{server.server_port}/"
            finally:
                server.shutdown()


@pytest.fixture(scope="session", params=["embedded", "quarto"])
def engine(request):
    if request.param == "quarto":
        request.getfixturevalue("quarto")
    return request.param


@pytest.fixture(scope="session")
def dusky_site(engine, dusky_book):
    return Site(engine, dusky_book(engine).root)


@pytest.fixture(scope="session")
def awkward_site(engine, tmp_path_factory):
    """What the dusky book lacks: a part, callouts, an author's pictures and tables, and tabs."""
    root = tmp_path_factory.mktemp("awkward") / "Cas épineux"
    shutil.copytree(Path(__file__).with_name("awkward"), root)
    shutil.copytree(EXTENSION, root / IN_PROJECT)
    if engine == "embedded":
        (root / "_tabs.qmd").write_text("", encoding="utf-8")
    render_book(root, ["html"], engine)
    return Site(engine, root)


@pytest.fixture
def desktop(browser):
    with reading(browser, viewport=DESKTOP) as tab:
        yield tab


@pytest.fixture
def phone(browser):
    with reading(browser, viewport=PHONE, has_touch=True, is_mobile=True) as tab:
        yield tab
