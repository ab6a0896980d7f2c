"""Each fault ends in a correct book or a clear error, and the previous book stays whole."""

import os
import shutil
import time

import pytest

from shark_calc.render.errors import RenderError
from shark_calc.render.pipeline import render_book

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")
# Says that it has started, and waits to be let go.
WAITING_CELL = """```{python}
import pathlib, time
pathlib.Path("started").touch()
while not pathlib.Path("go").exists():
    time.sleep(0.05)
```"""


def wait_for_cell(sample, process):
    while not (sample.root / "started").exists():
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("addition", "status", "message"),
    [
        ("See @fig-cach.", 2, "index.qmd, line 6: @fig-cach labels nothing. Did you mean"),
        ("As in @nobody2000.", 2, "index.qmd, line 6: @nobody2000 is not in the bibliography"),
        ("## Again {#sec-model}", 2, "the label sec-model is already used in index.qmd"),
        ("#### Too deep", 2, 'the heading "Too deep" is at the wrong level'),
        ("$\\nosuchthing$", 2, "Could not convert TeX math"),
        ("::: {.aside}\nA\n:::", 2, "index.qmd, line 6: the block `.aside`"),
        ("![A map.](map.png)", 2, "index.qmd, line 6: the project has no image map.png"),
        ("<br>", 2, "does not support:\n  index.qmd, line 6: raw markup `<br>`"),
        ("```{python}\n1 / 0\n```", 1, "index.qmd, line 6: this cell failed.\nZeroDivisionError"),
        ("```{python}\nx = 1\n```\n`{python} y`", 1, "index.qmd, line 9: `y` failed.\nNameError"),
    ],
)
def test_a_mistake_fails_the_render(sample, cli, addition, status, message):
    before = sample.files("_book")
    sample.append("index.qmd", addition)
    code, printed = cli("render", sample.root, "--engine", "embedded", "--to", "html")
    assert message in printed
    assert code == status
    assert sample.files("_book") == before


def test_a_table_that_refers_to_nothing_fails_the_render(sample):
    sample.edit("index.qmd", " @fig-catch,", "")
    sample.edit("chapters/catch.qmd", "fig-catch", "fig-landings")
    for format in ("html", "pdf", "docx"):
        with pytest.raises(RenderError, match="A table refers to @fig-catch"):
            sample.render(format)


def test_bad_options_and_folders_are_refused(cli, tmp_path, sample, monkeypatch):
    assert cli("render", sample.root, "--to", "epub")[0] == 2
    (empty := tmp_path / "empty").mkdir()
    code, printed = cli("render", empty)
    assert (code, list(empty.iterdir())) == (2, [])
    assert "there is no file _quarto.yml" in printed
    monkeypatch.setenv("PATH", str(empty))
    with pytest.raises(RenderError, match="Quarto is not on the PATH"):
        render_book(sample.root, ["html"], "quarto")


def test_a_killed_render_loses_nothing_and_blocks_nothing(sample):
    before = sample.files("_book")
    sample.append("index.qmd", f"{WAITING_CELL}\n\nNew words.")
    with sample.start() as process:
        wait_for_cell(sample, process)
        process.kill()
        (sample.root / "go").touch()
    assert sample.files("_book") == before
    sample.render()
    assert "New words." in sample.text("html")


def test_a_kill_between_the_two_renames_is_undone(sample):
    before = sample.files("_book")
    (sample.root / "_book").rename(sample.root / "_results/render/previous-book")
    sample.append("index.qmd", "See @fig-nothing.")
    with pytest.raises(RenderError):
        sample.render()
    assert sample.files("_book") == before


def test_a_damaged_book_is_set_again(sample):
    whole = sample.files("_book")
    (sample.root / "_book/chapters/ages.html").write_bytes(b"<html>")
    sample.render()
    assert sample.read("_book/chapters/ages.html").encode() == whole["_book/chapters/ages.html"]


def test_a_second_render_waits_for_the_first(sample):
    sample.append("index.qmd", f"{WAITING_CELL}\n\nNew words.")
    with sample.start("--to", "html") as first:
        try:
            wait_for_cell(sample, first)
            second = sample.start("--to", "pdf")
            notice = second.stderr.readline()
        finally:
            (sample.root / "go").touch()
        second.communicate()
    assert "Waiting for another render" in notice
    assert (first.returncode, second.returncode) == (0, 0)
    assert "New words." in sample.text("html")
    assert "New words." in sample.text("pdf")


def refusal(sample, **options):
    before = sample.files("_book"), sample.files("_freeze")
    with sample.start(**options) as process:
        printed = process.stderr.read()
    assert process.returncode == 1
    assert "Traceback" not in printed
    assert (sample.files("_book"), sample.files("_freeze")) == before
    return printed


@posix_only
def test_a_full_disk_is_explained(sample):
    import resource

    def fill_at_100_kb():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    sample.append("index.qmd", "New words.")
    assert "its disk has room" in refusal(sample, preexec_fn=fill_at_100_kb)
    sample.render()
    assert "New words." in sample.text("html")


@posix_only
def test_a_read_only_folder_is_explained(sample):
    # Root may write anywhere, so the render runs without that privilege.
    prefix = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    if prefix and not shutil.which("setpriv"):
        pytest.skip("root ignores permissions, and there is no setpriv to stop that")
    sample.append("index.qmd", "New words.")
    for path in (sample.root, *sample.root.rglob("*")):
        path.chmod(0o555)
    assert "can be written to" in refusal(sample, prefix=prefix)


@pytest.mark.parametrize(
    ("name", "addition", "message"),
    [
        ("_quarto.yml", "number-sections: false", "one number on the web and another in print"),
        ("chapters/catch.qmd", "```{r}\n1\n```", "catch.qmd, line 30: this cell is in a hidden"),
        ("index.qmd", '::: {.content-hidden when-format="pdf"}\n$$1$$ {#eq-one}\n:::', "disagree"),
    ],
)
def test_what_no_engine_could_set_truly_is_refused(unrendered, name, addition, message):
    unrendered.append(name, addition)
    with pytest.raises(RenderError, match=message):
        unrendered.render()
