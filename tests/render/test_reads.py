"""A chapter is stale when anything that it read has changed, and only then."""

import hashlib
import json
import os
import py_compile
import shutil
import sqlite3
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from matplotlib.image import imsave

from shark_calc import Report
from shark_calc.render import check_freeze, file_states

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, pipes and sparse files")
REPORT = "from shark_calc import Report\nreport = Report.open()"


def chapter(code, value="value"):
    cell = f"```{{python}}\nfrom pathlib import Path\n{code}\n```"
    return f"{cell}\n\nThe number is `{{python}} str({value})`."


def reading(*parts):
    """The path is put together as the cell runs, so only a record of the run can know it."""
    return chapter(f"value = Path(*{parts!r}).read_text()")


def shown(book, name):
    return book.read(f"_book/{name}.html").split("The number is ")[1].split(".<")[0]


def set_database(book, number):
    with closing(sqlite3.connect(book.root / "tags.db")) as database:
        database.execute(f"pragma user_version = {number}")


def edit_unseen(book, name):
    """With the same length and time, so that Python would trust the old bytecode."""
    path = book.root / name
    py_compile.compile(path)
    before = path.stat()
    book.edit(name, "11", "22")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def relink(book):
    (book.root / "latest").unlink()
    (book.root / "latest").symlink_to("../new")


CHAPTERS = {
    "module": chapter("from analysis.tags.rates import value"),
    "importer": chapter("from shared import value"),
    "importer2": chapter("from shared import value"),
    "baseline": reading("data", "baseline_survey.csv"),
    "linked": reading("data", "linked", "n.txt"),
    "relinked": chapter("value = (Path('latest').resolve() / 'n.txt').read_text()"),
    "elsewhere": reading("notes", "n.txt"),
    "outside": reading("..", "n.txt"),
    "absent": chapter("value = 22 if Path('extra', 'n.txt').exists() else 11"),
    "optional": chapter(
        "try:\n    from overrides import value\nexcept ImportError:\n    value = 11"
    ),
    "listed": chapter("value = 11 * len(list(Path('trips').glob('*.txt')))"),
    "database": chapter(
        "import sqlite3\nvalue, = sqlite3.connect('tags' + '.db')"
        ".execute('pragma user_version').fetchone()"
    ),
    "threaded": chapter(
        "from concurrent.futures import ThreadPoolExecutor as Pool\n"
        "value = Pool().submit(Path('notes', 'thread.txt').read_text).result()"
    ),
    "native": chapter(
        "import ctypes\nc, text = ctypes.CDLL(None), ctypes.create_string_buffer(2)\n"
        "c.read(c.open('notes/native.txt'.encode(), 0), text, 2)\nvalue = text.raw.decode()"
    ),
    "inline": chapter("", "Path('notes', 'inline.txt').read_text()"),
}
FILES = {
    "analysis/tags/rates.py": "value = 11",
    "shared.py": "value = open('notes/' + 'shared.txt').read()",
    "../new/n.txt": "22",
} | dict.fromkeys(
    [
        *("data/baseline_survey.csv", "../drive/n.txt", "../old/n.txt", "../n.txt", "trips/a.txt"),
        *(f"notes/{name}.txt" for name in ("n", "shared", "thread", "native", "inline")),
    ],
    "11",
)
CHANGES = {
    "module": lambda book: edit_unseen(book, "analysis/tags/rates.py"),
    "importer importer2": "notes/shared.txt",
    "baseline": "data/baseline_survey.csv",
    "linked": "../drive/n.txt",
    "relinked": relink,
    "elsewhere": "notes/n.txt",
    "outside": "../n.txt",
    "absent": "extra/n.txt",
    "optional": lambda book: book.write("overrides.py", "value = 22"),
    "listed": "trips/b.txt",
    "database": lambda book: set_database(book, 22),
    "threaded": "notes/thread.txt",
    "native": "notes/native.txt",
    "inline": "notes/inline.txt",
}


@posix_only
def test_a_change_to_anything_that_was_read_reaches_the_page(make_book, way, tmp_path):
    book = make_book(CHAPTERS, FILES)
    (book.root / "data/linked").symlink_to("../../drive")
    (book.root / "latest").symlink_to("../old")
    set_database(book, 11)
    book.render_by(way)
    assert {name: shown(book, name) for name in CHAPTERS} == dict.fromkeys(CHAPTERS, "11")

    ignore = shutil.ignore_patterns("_results", "_book", "__pycache__")
    copy = shutil.copytree(book.root.parent, tmp_path / "a" / "b", symlinks=True, ignore=ignore)
    assert replace(book, root=(copy / "book").rename(copy / "clone")).stale == []
    seals = b"".join(text for name, text in book.files("_freeze").items() if ".seal" in name)
    assert tmp_path.name.encode() not in seals

    stale = set()
    for names, change in CHANGES.items():
        change(book) if callable(change) else book.write(change, "22")
        stale |= {f"{name}.qmd" for name in names.split()}
        assert set(book.stale) == stale
    book.render_by(way)
    assert {name: shown(book, name) for name in CHAPTERS} == dict.fromkeys(CHAPTERS, "22")
    assert book.stale == []


def test_a_tables_files_and_the_published_values_reach_the_page(make_book, way):
    header = "source,item,row,column,published,result,tolerance,erratum,reason"
    files = {
        "inputs/index.csv": "year,Survey\n2000,3\n2001,2\n2002,1\n",
        "inputs/cv.csv": "year,Survey\n2000,0.11\n2001,0.11\n2002,0.11\n",
        "data/published/paper/one.csv": f"{header}\npaper,Table 1,Sets,,310,,,,Unpublished.\n",
    }
    chapters = {
        "cv": chapter(REPORT, "report.output('indices').frames['indices']['cv'].max()"),
        "printed": chapter(REPORT, "report.printed('paper', 'Table 1', 'Sets')"),
    }
    table = "{file: inputs/index.csv, cv_file: inputs/cv.csv, source: invented}"
    book = make_book(chapters, files, f"indices: {{table: {table}}}")
    book.render_by(way)
    assert (shown(book, "cv"), shown(book, "printed")) == ("0.11", "310")
    # Nothing of the machine's, such as a cache or a font, is among what they read.
    assert [json.loads(book.read(f"_freeze/{name}.seal"))["reads"] for name in chapters] == [{}, {}]
    book.edit("inputs/cv.csv", "0.11", "0.22")
    assert check_freeze.main([str(book.root)]) == 1
    book.render_by(way)
    assert shown(book, "cv") == "0.22"
    book.edit("data/published/paper/one.csv", "310", "620")
    book.render_by(way)
    assert shown(book, "printed") == "620"


def test_another_projects_inputs_reach_the_page(make_book):
    code = "from shark_calc import Report\nother = Report.open('../other')"
    files = {
        "../other/assessment.yml": "format: 1\nstock: {name: other}\n"
        "catch: {base: {table: {file: catch.csv, source: invented}}}",
        "../other/catch.csv": "year,catch\n2000,10\n2001,20\n2002,30\n",
    }
    value = "other.number('catch_summary/base/total//mean')"
    book = make_book({"other": chapter(code, value)}, files)
    book.render()
    assert (shown(book, "other"), book.stale) == ("20.0", [])
    book.edit("../other/catch.csv", "30", "60")
    book.render()
    assert shown(book, "other") == "30.0"


def test_a_chapter_with_pictures_is_recorded_too(make_book, way):
    plot = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()"
    chapters = {
        "index": "![A map.](pictures/the%20map.png)",
        "plot": chapter(f"value = Path('notes', 'n.txt').read_text()\n{plot}"),
    }
    book = make_book(chapters, {"notes/n.txt": "11", "pictures/source.txt": ""})
    picture = book.root / "pictures/the map.png"
    imsave(picture, [[0, 1]])
    book.render_by(way)
    assert (shown(book, "plot"), book.stale) == ("11", [])
    imsave(picture, [[1, 0]])
    os.utime(picture, (0, 0))  # as from an archive
    book.render_by(way)
    assert (book.root / "_book/pictures/the map.png").read_bytes() == picture.read_bytes()
    book.write("notes/n.txt", "22")
    assert book.stale == ["plot.qmd"]
    book.render_by(way)
    assert shown(book, "plot") == "22"


def test_a_chapter_that_starts_a_program_is_never_current(make_book, way, capsys):
    script = "print(open('n.txt').read(), end='')"
    command = f"[sys.executable, '-c', {script!r}]"
    code = f"import subprocess, sys\nvalue = subprocess.check_output({command})"
    book = make_book({"program": chapter(code, "value.decode()")}, {"n.txt": "11"})
    book.render_by(way)
    assert check_freeze.main([str(book.root)]) == 1
    assert "program.qmd starts another program" in capsys.readouterr().err
    book.write("n.txt", "22")
    book.render_by(way)
    assert shown(book, "program") == "22"


def test_an_edited_cv_file_moves_the_k_that_is_printed(make_book, way):
    years, index = range(2000, 2012), [9, 8.8, 7.5, 7.9, 6.1, 6.6, 5.2, 5.5, 4.1, 4.6, 3.7, 3.9]
    files = {
        "inputs/catch.csv": "year,catch\n" + "".join(f"{year},100\n" for year in years),
        "inputs/index.csv": "year,A\n" + "".join(f"{2000 + n},{i}\n" for n, i in enumerate(index)),
        "inputs/cv.csv": "year,A\n" + "".join(f"{year},0.1\n" for year in years),
    }
    sections = """catch: {base: {table: {file: inputs/catch.csv, source: invented}}}
indices: {table: {file: inputs/index.csv, cv_file: inputs/cv.csv, source: invented}}
production:
  base:
    priors: {r: {distribution: lognormal, mean: 0.15, cv: 0.3}}
    likelihood: {weighting: input_cv}
"""
    address = "production/base/K//median"
    book = make_book({"k": chapter(REPORT, f"round(report.number({address!r}))")}, files, sections)
    printed = []
    for cv in ("0.1", "0.9"):
        book.write("inputs/cv.csv", files["inputs/cv.csv"].replace("0.1", cv))
        book.render_by(way)
        printed.append(int(shown(book, "k")))
        assert printed[-1] == round(Report.open(book.root).number(address))
    assert printed[0] != printed[1]


def test_a_chapter_that_quarto_runs_is_never_current(make_book, quarto, capsys):
    own = "```{python}\nojs_define(n=1)\n```\n\n"
    book = make_book({"own": own + reading("notes", "n.txt")}, {"notes/n.txt": "11"})
    book.append("_quarto.yml", "execute: {freeze: auto}")
    book.render_by("quarto")
    assert (shown(book, "own"), check_freeze.main([str(book.root)])) == ("11", 1)
    assert "own.qmd has code that only Quarto runs" in capsys.readouterr().err
    book.write("notes/n.txt", "22")
    book.render_by("quarto")
    assert shown(book, "own") == "22"


def test_chapters_share_a_kernel_but_not_their_own_modules(make_book, monkeypatch):
    monkeypatch.setenv("SHARK_CALC_WORKERS", "1")
    code = "import os\nfrom own.seen import chapters\nchapters.append(1)"
    both = dict.fromkeys("ab", chapter(code, "(len(chapters), os.getpid())"))
    book = make_book(both, {"own/seen.py": "chapters = []"})
    book.render("html")
    assert shown(book, "a") == shown(book, "b")
    assert shown(book, "a").startswith("(1, ")
    book.edit("own/seen.py", "[]", "[0]")
    assert book.stale == ["a.qmd", "b.qmd"]


def test_the_example_is_the_projects_own_but_for_a_released_path(make_book, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).resolve().parents[2]))
    old = "from shark_calc.exhibits.production.published import BASELINES"
    chapters = {
        "own": chapter("from chapters.dusky.production_runs import BASELINES", "BASELINES[0]"),
        "released": chapter(old, "BASELINES[0]"),
    }
    files = {"chapters/__init__.py": "", "chapters/dusky/production_runs.py": "BASELINES = [11]"}
    book = make_book(chapters, files)
    book.render("html")
    assert (shown(book, "own"), shown(book, "released")) == ("11", "base")
    assert json.loads(book.read("_freeze/released.seal"))["reads"] == {}
    book.edit("chapters/dusky/production_runs.py", "11", "22")
    assert book.stale == ["own.qmd"]


def test_a_librarys_optional_import_is_not_recorded(make_book):
    code = "from pandas.compat._optional import import_optional_dependency as load\n"
    book = make_book({"optional": chapter(code + "value = load('no_such', errors='ignore')")})
    book.render()
    assert json.loads(book.read("_freeze/optional.seal"))["reads"] == {}


def test_an_answer_does_not_outlive_the_cell_that_read_for_it(make_book):
    code = "import functools\nload = functools.cache(Path('notes', 'n.txt').read_text)"
    first = "First `{python} load() + 'a'`.\n\nThe number"
    text = chapter(code, "load()")
    book = make_book({"lazy": text.replace("The number", first)}, {"notes/n.txt": "11"})
    book.render()
    book.edit("lazy.qmd", first, "The number")
    book.render()
    book.write("notes/n.txt", "22")
    book.render()
    assert shown(book, "lazy") == "22"


def test_a_chapters_own_files_and_scratch_files_are_not_its_inputs(make_book):
    code = """import tempfile
with tempfile.TemporaryDirectory() as folder:
    Path(folder, "a").write_text("11")
    Path("out").mkdir(exist_ok=True)
    Path("out/a.txt").write_text(Path(folder, "a").read_text())
value = Path("out/a.txt").read_text()"""
    book = make_book({"own": chapter(code)})
    book.render()
    shutil.rmtree(book.root / "out")
    assert (shown(book, "own"), book.stale) == ("11", [])


def test_a_copy_whose_cell_spells_out_the_originals_path_is_stale(make_book, tmp_path):
    book = make_book({"fixed": ""}, {"n.txt": "11"})
    book.append("fixed.qmd", reading(str(book.root / "n.txt")))
    book.render()
    assert book.stale == []
    assert replace(book, root=shutil.copytree(book.root, tmp_path / "copy")).stale == ["fixed.qmd"]


def make_huge(path):
    with path.open("wb") as stream:
        stream.truncate(60_000_000_000)  # Sparse: it takes no room, and a minute to hash.


@posix_only
def test_a_huge_file_is_never_hashed(sample, cli):
    started = time.process_time()
    make_huge(sample.root / "data/video.bin")
    assert sample.stale == []
    sample.append("assessment.yml", "catch: {base: {table: {file: data/video.bin, source: s}}}")
    status, printed = cli("render", sample.root, "--engine", "embedded")
    assert (status, "the limit is 250 MB" in printed) == (2, True)
    assert time.process_time() - started < 15


@posix_only
def test_a_pipe_or_a_device_is_never_opened(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "endless").symlink_to("/dev/zero")
    assert [file_states.content(path) for path in tmp_path.iterdir()] == ["special"] * 2


def test_line_ends_count_only_in_a_binary_file(tmp_path):
    text = b"a" * (2**20 - 1) + b"\r\nb\r"  # The first line end spans two chunks.
    for content, hashed in ((text, text.replace(b"\r\n", b"\n")), (b"\0\r\n", b"\0\r\n")):
        (tmp_path / "file").write_bytes(content)
        assert file_states.content(tmp_path / "file") == hashlib.sha256(hashed).hexdigest()
