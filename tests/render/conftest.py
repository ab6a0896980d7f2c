import functools
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path

import docx
import pytest
import yaml
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from shark_calc.assessment.cache import Cache
from shark_calc.render.book import FORMATS, read_book
from shark_calc.render.config import quarto_config
from shark_calc.render.extension import EXTENSION, IN_PROJECT
from shark_calc.render.freeze import Freeze
from shark_calc.render.pipeline import render_book
from shark_calc.render.quarto import quarto_problem

ROOT = Path(__file__).resolve().parents[2]
WAYS = ("embedded", "quarto", "plain quarto")
BROWSERS = ("chromium", "google-chrome", "chromium-browser")
SAMPLE = Path(__file__).with_name("sample")
STOCK_NAME = yaml.safe_load((SAMPLE / "assessment.yml").read_bytes())["stock"]["name"]


class _Words(HTMLParser):
    """A page's text, without its scripts."""

    def __init__(self, html):
        super().__init__()
        self.words = ""
        self.feed(re.sub(r"(?s)<(script|style)\b.*?</\1>", "", html))

    def handle_endtag(self, tag):
        self.words += " " * (tag in {"td", "th", "li"})

    def handle_data(self, data):
        self.words += data


def quarto_environment():
    """QUARTO_PYTHON names this Python, whose environment is not active."""
    folders = os.environ["PATH"].split(os.pathsep)
    path = os.pathsep.join(f for f in folders if Path(f) != Path(sys.executable).parent)
    return os.environ | {"QUARTO_PYTHON": sys.executable, "PATH": path}


@dataclass
class Sample:
    """A copy of a book, and what its reader would see."""

    root: Path
    name = STOCK_NAME

    def render(self, *formats):
        return render_book(self.root, formats or ["html"], "embedded")

    def start(self, *options, prefix=(), **keywords):
        command = [*prefix, sys.executable, "-m", "shark_calc", "render", self.root, *options]
        return subprocess.Popen(
            [*command, "--engine", "embedded"], stderr=subprocess.PIPE, text=True, **keywords
        )

    def quarto(self, *options, **variables):
        """Plain `quarto render`: its exit status, and all that it printed."""
        done = subprocess.run(
            [shutil.which("quarto"), "render", *options],
            cwd=self.root,
            env=quarto_environment() | variables,
            capture_output=True,
            text=True,
            timeout=600,
        )
        return done.returncode, done.stdout + done.stderr

    def copy(self, folder):
        return Sample(shutil.copytree(self.root, folder / "copy" / self.root.name))

    def render_by(self, way, *formats):
        """By one of the `WAYS`."""
        if way != "plain quarto":
            return render_book(self.root, formats or ["html"], way)
        for format in formats or ["html"]:
            status, printed = self.quarto("--to", format.replace("pdf", "typst"))
            assert status == 0, printed
        return None

    @property
    def stale(self):
        return [chapter.name for chapter in Freeze(read_book(self.root)).stale()]

    def write(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text, encoding="utf-8")

    def read(self, name):
        return (self.root / name).read_text(encoding="utf-8")

    def edit(self, name, old, new):
        assert old in self.read(name)
        (self.root / name).write_text(self.read(name).replace(old, new), encoding="utf-8")

    def append(self, name, text):
        (self.root / name).write_text(f"{self.read(name)}\n{text}\n", encoding="utf-8")

    def files(self, folder):
        paths = (path for path in (self.root / folder).rglob("*") if path.is_file())
        return {path.relative_to(self.root).as_posix(): path.read_bytes() for path in paths}

    @property
    def pdf(self):
        return PdfReader(self.root / "_book/report.pdf")

    @property
    def word(self):
        return docx.Document(self.root / "_book/report.docx")

    def text(self, format):
        """The words of a format, with plain single spaces."""
        if format == "html":
            pages = sorted((self.root / "_book").rglob("*.html"))
            text = " ".join(_Words(page.read_text(encoding="utf-8")).words for page in pages)
        elif format == "pdf":
            text = " ".join(page.extract_text() for page in self.pdf.pages)
        else:
            paragraphs = self.word.element.xpath("//w:p")
            text = " ".join("".join(p.xpath('.//*[local-name()="t"]/text()')) for p in paragraphs)
        return " ".join(text.split())

    def numbers(self, format):
        """Its labels and decimals, in no order, since the engines break lines and pages apart."""
        label = r"(?:Table|Figure|Equation|Section|Chapter|Appendix) [A-Z\d](?:\.\d+)*\b"
        return set(re.findall(rf"{label}|\d[\d,]*\.\d+", self.text(format)))


def _copy_sample(folder):
    root = shutil.copytree(SAMPLE, folder / "Évaluation du requin 2")
    chapters = ["index.qmd", "chapters/catch.qmd", "chapters/references.qmd"]
    config = quarto_config(STOCK_NAME, chapters, ["chapters/ages.qmd"], subtitle="A sample")
    (root / "_quarto.yml").write_text(config, encoding="utf-8")
    shutil.copytree(EXTENSION, root / IN_PROJECT)
    return Sample(root)


@pytest.fixture(scope="session")
def quarto(unavailable):
    """For a test that needs real Quarto."""
    if problem := quarto_problem():
        unavailable(problem)


@pytest.fixture(params=WAYS)
def way(request):
    """Each way to render a book."""
    if request.param != "embedded":
        request.getfixturevalue("quarto")
    return request.param


@pytest.fixture
def make_book(tmp_path, own_cache):
    """Write a book from its chapters' text, by name, and its other files."""

    def make(chapters, files=None, sections=""):
        book = Sample(tmp_path / "work" / "book")
        texts = {f"{name}.qmd": f"# On {name}\n\n{text}\n" for name, text in chapters.items()}
        texts = {"index.qmd": "# Summary\n"} | texts
        texts |= {
            "_quarto.yml": quarto_config("A book", list(texts)),
            "assessment.yml": f"format: 1\nstock: {{name: test shark}}\n{sections}",
            "references.bib": "",
        }
        for name, text in (texts | (files or {})).items():
            book.write(name, text)
        shutil.copytree(EXTENSION, book.root / IN_PROJECT)
        return book

    return make


@pytest.fixture
def unrendered(tmp_path):
    """The sample book's sources, on a path with spaces and an accent."""
    return _copy_sample(tmp_path)


@pytest.fixture(scope="session")
def rendered(tmp_path_factory):
    """The sample book in every format. Do not change it."""
    sample = _copy_sample(tmp_path_factory.mktemp("rendered"))
    sample.render(*FORMATS)
    return sample


@pytest.fixture(scope="session")
def quarto_rendered(quarto, tmp_path_factory):
    """The same, as Quarto sets it. Do not change it."""
    sample = _copy_sample(tmp_path_factory.mktemp("quarto-rendered"))
    sample.render_by("quarto", *FORMATS)
    return sample


@pytest.fixture
def sample(rendered, tmp_path):
    """A rendered sample book that a test may change."""
    return rendered.copy(tmp_path)


@pytest.fixture(scope="session")
def unavailable():
    """Skip a test for want of something, except in CI, which must have it."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def dusky_book(dusky, tmp_path_factory, unavailable):
    """The shipped book as an engine sets it from its freeze, in HTML and PDF. Do not change it."""

    @functools.cache
    def set_by(engine):
        book = Sample(tmp_path_factory.mktemp("dusky"))
        for name in ("chapters", "data", "_freeze", "_extensions"):
            shutil.copytree(ROOT / name, book.root / name)
        for name in ("_quarto.yml", "assessment.yml", "index.qmd", "references.bib"):
            shutil.copy(ROOT / name, book.root)
        if book.stale:
            unavailable("_freeze/ is out of date; `make report` renews it")
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("SHARK_CALC_CACHE", str(Cache.of(dusky.project.directory).folder))
            book.render_by(engine, "html", "pdf")
        return book

    return set_by


@pytest.fixture(scope="session")
def chromium(unavailable):
    program = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    return program or unavailable("Chromium is not on the PATH, and CHROMIUM does not name it")


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="session")
def pdf_faults(unavailable):
    """The clauses of PDF/UA-1 that a file breaks, by veraPDF."""

    def check(path):
        program = shutil.which("verapdf") or unavailable("veraPDF is not on the PATH")
        command = [program, "--flavour", "ua1", "--format", "text", "--verbose", path]
        verdict, *clauses = subprocess.run(
            command, capture_output=True, text=True
        ).stdout.splitlines()
        return [] if verdict.startswith("PASS") else [verdict, *clauses]

    return check
