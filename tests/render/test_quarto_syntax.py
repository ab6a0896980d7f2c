"""An author's ordinary Quarto works, in every format. The book is `ordinary/`."""

import re
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

from shark_calc.render.book import FORMATS
from shark_calc.render.errors import UnsupportedError
from shark_calc.render.extension import EXTENSION, IN_PROJECT
from tests.render.browsing import reading
from tests.render.conftest import Sample, quarto_environment

EVERY_FORMAT = pytest.mark.parametrize("format", FORMATS)


@pytest.fixture(scope="module")
def ordinary(quarto, chromium, tmp_path_factory):
    """Quarto draws a Mermaid diagram for print in Chromium."""
    book = Sample(tmp_path_factory.mktemp("ordinary") / "book")
    shutil.copytree(Path(__file__).with_name("ordinary"), book.root)
    shutil.copytree(EXTENSION, book.root / IN_PROJECT)
    for options in ([], ["--to", "docx"]):
        status, printed = book.quarto(*options)
        assert status == 0, printed
    return book


@EVERY_FORMAT
def test_every_format_gives_the_same_references(ordinary, format):
    text = ordinary.text(format)
    assert "Sections: Section 1.2, Section 2.1, Chapter 3, Closing, Appendix A." in text
    figures = ["1.1", "1.1 (b)", "1.2", "4.1", "4.2 (b)", "A.1", "1"]
    assert f"Figures: {', '.join(f'Figure {number}' for number in figures)}." in text
    others = "Definition 1.1, Note 1.1, Table 4.1, Table 4.2, Table 3.1, Equation 1.1, Listing 4.1"
    assert f"Others: {others}." in text
    for caption in (
        "Figure 1.2. A single",
        "Figure 1. In a chapter",
        "Table 3.1. From a",
        "(b) Down.",
    ):
        assert caption in text
    assert not re.search(r":::|\{#|\?@|@(fig|tbl|sec|def)-|\.exhibit", text)


@EVERY_FORMAT
def test_tabs_and_callouts_keep_their_text_and_are_no_sections(ordinary, format):
    text = ordinary.text(format)
    for words in ("The first tab’s text", "The second tab’s text", "A callout’s title", "Gillnet"):
        assert words in text
    assert re.search(r"Note\s?1\.1. Mind this", text)
    assert not re.search(r"\d\.\d\s*(Longline|Gillnet|A callout’s title|Overfished)", text)
    assert "1.2 After the tabs" in text


@EVERY_FORMAT
def test_the_title_page_has_names_affiliations_and_the_abstract(ordinary, format):
    text = ordinary.text(format)
    for words in ("Given Family", "Made-up Institute", "The abstract says little."):
        assert words in text
    assert "An ordinary book on Isurus" in text
    assert "'given'" not in text


@EVERY_FORMAT
def test_parts_notebooks_and_front_matter_are_set(ordinary, format):
    text = ordinary.text(format)
    for words in ("The first part", "Words that open the part.", "2 From front matter", "is 42."):
        assert words in text
    assert "311" in text  # The notebook has run.
    assert "A stale output" not in text
    assert "A note in the margin." in text


@EVERY_FORMAT
def test_cells_take_quartos_options(ordinary, format):
    text = ordinary.text(format)
    for words in ("2.25", "Its own note.", "Printed 5", "division by zero", "HTML output"):
        assert words in text
    assert 'print("Printed",2+3)' in text.replace(" ", "")
    assert "4.1 A heading from a cell" in text
    assert "import matplotlib" not in text


@EVERY_FORMAT
def test_common_habits_of_writing_work(ordinary, format):
    text = ordinary.text(format)
    assert not any(words in text for words in ("Never run", "Never shown", "A draft that"))
    for words in ("the sum is 3.75.", "4321", "A callout in a list.", "which is (1)"):
        assert words in text
    assert (text.count("Figure 5.1. Twins."), "The twins are Figure 5.1." in text) == (1, True)
    assert ("Shown in the web version only." in text) == (format != "html")
    assert "IPython" not in text


def test_the_pdf_lists_its_figures_and_turns_a_wide_written_table(ordinary):
    assert re.search(r"List of Figures Figure 1\.1 A pair.*Figure A\.1 From", ordinary.text("pdf"))
    (page,) = (page for page in ordinary.pdf.pages if "Parameter11" in page.extract_text())
    assert page.mediabox.width > page.mediabox.height


def test_only_a_marked_table_offers_its_data(ordinary):
    page = ordinary.read("_book/chapters/cells.html")
    assert re.findall(r'href="\.\./exhibits/(\S+\.csv)"', page) == ["tbl-great.csv"]
    rows = ordinary.read("_book/exhibits/tbl-great.csv").split()
    assert rows == ["\ufeffyear,catch", "2001,1.5", "2002,2.25"]
    assert 'alt="The catch rises."' in page


def test_the_pdf_is_valid_ua1(ordinary, pdf_faults):
    assert pdf_faults(ordinary.root / "_book/report.pdf") == []


def test_theme_css_footer_tabs_and_diagram_work_offline(ordinary, browser):
    def colour(name):
        return tab.eval_on_selector(name, "e => getComputedStyle(e).color")

    with reading(browser) as tab:
        tab.goto((ordinary.root / "_book/index.html").as_uri())
        assert [colour(".from-theme"), colour(".from-css")] == ["rgb(1, 2, 3)", "rgb(4, 5, 6)"]
        assert "The footer of every page." in tab.inner_text("footer")
        tab.goto((ordinary.root / "_book/chapters/blocks.html").as_uri())
        tab.get_by_role("tab", name="Gillnet").click()
        tab.get_by_text("The second tab’s text").wait_for()
        tab.goto((ordinary.root / "_book/chapters/cells.html").as_uri())  # It has HTML output.
        tab.goto((ordinary.root / "_book/chapters/diagram.html").as_uri())
        tab.locator("#fig-flow svg").get_by_text("Advice").wait_for()


def test_a_light_and_a_dark_theme_work_offline(make_book, browser, quarto):
    book = make_book({"plain": "Some words."})
    book.append("_quarto.yml", "format: {html: {theme: {light: flatly, dark: darkly}}}")
    status, printed = book.quarto("--to", "html")
    assert status == 0, printed
    with reading(browser) as tab:
        tab.goto((book.root / "_book/plain.html").as_uri())
        tab.locator("#quarto-sidebar .quarto-color-scheme-toggle").click()
        tab.wait_for_function("getComputedStyle(document.body).backgroundColor.includes('34, 34')")


def test_a_profile_changes_the_title(ordinary, tmp_path):
    book = ordinary.copy(tmp_path)
    book.edit("_quarto.yml", "  appendices:\n    - chapters/diagram.qmd\n", "")
    book.write("index.qmd", "# Preface {.unnumbered}\n")
    status, printed = book.quarto("--profile", "panel")
    assert status == 0, printed
    assert "The draft for the panel" in book.text("html")
    assert book.pdf.metadata.title == "The draft for the panel"


def test_the_embedded_engine_refuses_each_by_name(ordinary, tmp_path):
    with pytest.raises(UnsupportedError) as refusal:
        ordinary.copy(tmp_path).render()
    for name in (
        *("`format`", "`abstract`", "`page-footer`", "`affiliations`", "chapters/part.qmd"),
        *("blocks.qmd, line 5: the block `.panel-tabset`", "`#def-overfished`", "`#fig-pair`"),
        *("`layout-ncol`", "matter.qmd, line 1: YAML front matter", "notebook.ipynb: a notebook"),
        *("`echo: True`", "`text/html` output", "a `{mermaid}` cell"),
    ):
        assert name in str(refusal.value)


@contextmanager
def previewing(book):
    """Gives a function that waits until the served page has some words, and returns it."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    log = book.root.parent / "preview.log"
    command = [shutil.which("quarto"), "preview", "--no-browser", "--port", str(port)]

    def page_with(name, words):
        deadline = time.monotonic() + 240
        while time.monotonic() < deadline and server.poll() is None:
            with (
                suppress(OSError),
                build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/{name}") as reply,
            ):
                if words in (page := reply.read().decode()):
                    return page
            time.sleep(0.5)
        pytest.fail(log.read_text())

    with log.open("w") as stream:
        options = {
            "cwd": book.root,
            "env": quarto_environment(),
            "stdout": stream,
            "stderr": stream,
        }
        server = subprocess.Popen(command, **options)
    try:
        yield page_with
    finally:
        for process in psutil.Process(server.pid).children(recursive=True):
            with suppress(psutil.Error):
                process.kill()
        server.kill()
        server.wait()


def test_a_save_in_preview_shows_and_runs_no_hidden_cell(ordinary, tmp_path):
    book = ordinary.copy(tmp_path)
    with previewing(book) as page_with:
        page_with("chapters/cells.html", "A plain figure.")
        book.append("chapters/cells.qmd", "Saved with `{python} len(catch) * 111` sets.")
        page_with("chapters/cells.html", "Saved with 222 sets.")
        # Our tables come into the page after Quarto has written it.
        assert "Saved with 222" in page_with("chapters/cells.html", "Its own note.")
    assert "ERROR" not in (tmp_path / "copy/preview.log").read_text()
