"""A colleague's `_freeze/`, `_book/` and `_results/render/` run no code and reach no further."""

import hashlib
import json
import os
import shutil
from pathlib import Path

import psutil
import pytest

from shark_calc.render.book import read_book
from shark_calc.render.errors import RenderError
from shark_calc.render.freeze import Freeze

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
LUA = 'io.open("ran", "w"):close()'


@pytest.fixture
def outside(tmp_path):
    """A folder of the user's, which must be left as it is."""
    (folder := tmp_path / "thesis").mkdir()
    (folder / "draft.txt").write_text("years of work")
    yield folder
    assert {path.name: path.read_text() for path in folder.iterdir()} == {
        "draft.txt": "years of work"
    }


def forge(sample, change):
    """Change a frozen chapter's result, and seal it again."""
    parts = json.loads(sample.read("_freeze/chapters/ages.json"))
    sample.write("_freeze/chapters/ages.json", json.dumps(change(parts)))
    freeze = Freeze(read_book(sample.root))
    (sample.root / "_freeze/chapters/ages.seal").write_bytes(freeze._seal(freeze.book.chapters[-1]))
    shutil.rmtree(sample.root / "_book")


@pytest.mark.parametrize("way", ["embedded", "quarto"], indirect=True)
def test_the_house_folder_is_written_before_it_is_used(sample, way):
    sample.write("_results/render/house/extra.lua", LUA)
    sample.write("_results/render/house/title-page.json", '{"extension": "_results/render/house"}')
    sample.write("_results/render/house/book.lua", LUA)
    sample.write("_results/render/house/extra.py", 'open("ran", "w")')
    settings = "project: {pre-render: [_results/render/house/extra.py]}"
    sample.write("_results/render/house/quarto.yml", settings)
    sample.append("_quarto.yml", "metadata-files: [_results/render/house/quarto.yml]")
    shutil.rmtree(sample.root / "_book")
    sample.render_by(way)
    assert list(sample.root.rglob("ran")) == list(sample.root.rglob("extra.*")) == []


@pytest.mark.parametrize(
    "change",
    [
        lambda parts: [{"prose": "---\nfilters: [extra.lua]\n---\n"}, *parts],
        lambda parts: [*parts, {"code": "", "options": {"file": "../thesis"}, "outputs": []}],
        lambda parts: {"markdown": parts},
    ],
    ids=["metadata", "cell", "shape"],
)
def test_a_sealed_result_that_would_steer_quarto_is_made_again(sample, change):
    whole = sample.files("_freeze")
    forge(sample, change)
    assert sample.stale == ["chapters/ages.qmd"]
    sample.render()
    assert sample.files("_freeze") == whole


def test_a_label_in_a_sealed_result_cannot_place_a_file(sample, outside):
    name = next(sample.root.glob("_freeze/exhibits/*.csv")).stem
    label = os.path.relpath(outside / "data", sample.root / "_results/render/drafts/html/exhibits")
    raw = f"\n<!--exhibit {name} {label}-->\n"
    forge(sample, lambda parts: [*parts, {"prose": raw}])
    with pytest.raises(RenderError, match="labels nothing"):
        sample.render()


def test_the_list_of_the_books_files_cannot_lead_out_of_it(sample):
    contents = json.loads(sample.read("_book/.contents.json"))
    checksum = hashlib.sha256((sample.root / "index.qmd").read_bytes()).hexdigest()
    contents["pdf"]["files"] = {"../index.qmd": checksum}
    del contents["html"]
    sample.write("_book/.contents.json", json.dumps(contents))
    sample.render()
    assert list(sample.root.rglob("index.qmd")) == [sample.root / "index.qmd"]


@posix_only
@pytest.mark.parametrize(
    "name",
    [
        "_freeze/exhibits",
        "_freeze/chapters",
        "_results/render",
        "_results/render/house",
        "_results/render/owner",
        "_results/render/owner.lock",
    ],
)
def test_a_link_is_removed_and_not_followed(sample, outside, name):
    link = sample.root / name
    shutil.rmtree(link, ignore_errors=True) if link.is_dir() else link.unlink(missing_ok=True)
    link.symlink_to(outside / "draft.txt" if "owner" in name else outside)
    sample.append("index.qmd", "New words.")
    sample.render()
    assert "New words." in sample.text("html")


@posix_only
@pytest.mark.parametrize("name", ["_freeze", "_results"])
def test_a_folder_that_is_itself_a_link_is_refused(sample, outside, cli, name):
    shutil.rmtree(sample.root / name)
    (sample.root / name).symlink_to(outside)
    status, printed = cli("render", sample.root, "--engine", "embedded")
    assert (status, "Delete the link" in printed) == (2, True)


@posix_only
def test_a_seal_that_names_a_pipe_does_not_hang(sample):
    os.mkfifo(sample.root / "pipe")
    reads = {"file pipe": "0", "file /dev/zero": "0", "listing pipe": "0"}
    sample.write("_freeze/chapters/ages.seal", json.dumps({"reads": reads}))
    forge(sample, lambda parts: parts)
    assert sample.stale == ["chapters/ages.qmd"]


def test_a_seal_of_the_first_release_is_stale(sample):
    sample.write("_freeze/chapters/ages.seal", "0" * 64 + "\n")
    assert sample.stale == ["chapters/ages.qmd"]


def test_an_owner_from_another_computer_is_not_waited_for(sample, start_cli):
    bystander = psutil.Process(start_cli("--help").pid)
    bystander.suspend()
    sample.write("_results/render/owner", f"{bystander.pid} 1000000000.0 abc")
    sample.append("index.qmd", "New words.")
    sample.render()
    assert "New words." in sample.text("html")


@pytest.mark.parametrize("held", ["_book/report.docx", "_book"])
def test_a_report_that_is_open_on_windows_is_named(sample, cli, monkeypatch, held):
    """Windows' refusal is simulated."""
    rename, before = Path.rename, sample.files("_book")

    def refuse(path, target):
        if path == sample.root / held:
            error = PermissionError(13, "The process cannot access the file")
            error.winerror = 32
            raise error
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", refuse)
    sample.append("index.qmd", "New words.")
    status, printed = cli("render", sample.root, "--engine", "embedded", "--to", "html")
    assert (status, sample.files("_book")) == (1, before)
    assert f"{sample.root / held} is open in another program. Close the file" in printed
