"""An author's own tables and figures, in the kernel that runs a book's chapters."""

import io
import re

import pandas as pd
import pytest

from shark_calc.exhibits import store
from shark_calc.render.cells import text_of
from shark_calc.render.errors import RenderError
from shark_calc.render.kernel import Kernel
from shark_calc.render.source import CodeCell

SET_UP = """\
import matplotlib.pyplot as plt, pandas as pd
from great_tables import GT, loc, md, style
from shark_calc import exhibit
df = pd.DataFrame({"year": [2001, 2002], "catch": [31.5, 28000.0]})"""


class Chapter:
    def __init__(self, kernel, root):
        self.kernel, self.root = kernel, root

    def start(self, defaults=None):
        self.kernel.new_chapter(defaults or {})
        self.run(SET_UP)

    def run(self, code):
        return "\n".join(map(text_of, self.kernel.run(CodeCell(code, {}, "chapter.qmd:7"), {})))

    def names(self, code):
        """The exhibits that a cell shows, in order. It must print nothing else."""
        marker = r'::: \{\.exhibit name="(\w+)"\}\n:::'
        markdown = self.run(code)
        assert not re.sub(marker, "", markdown).strip()
        return re.findall(marker, markdown)

    def shown(self, code):
        (name,) = self.names(code)
        files = {path.suffix: path for path in (self.root / store.FOLDER).glob(f"{name}.*")}
        return store.describe(self.root, name), files


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    root = tmp_path_factory.mktemp("book")
    with pytest.MonkeyPatch.context() as patch, Kernel(root) as kernel:
        patch.setenv("MPLBACKEND", "Agg")  # As many servers have it.
        yield Chapter(kernel, root)


@pytest.fixture
def chapter(running):
    running.start()
    return running


def words(cells):
    return ["".join(run["text"] for run in cell.get("runs", [])) for cell in cells]


@pytest.mark.parametrize("code", ["df", "display(df)", "display(df);"])
def test_a_dataframe_is_a_table_without_a_csv(chapter, code):
    table, files = chapter.shown(code)
    rows = [["year", "catch"], ["2001", "31.5"], ["2002", "28,000.0"]]
    assert list(map(words, table["head"] + table["body"])) == rows
    assert set(files) == {".json"}


def test_a_gt_keeps_its_formats_titles_spanners_notes_and_fills(chapter):
    table, files = chapter.shown(
        "GT(df).tab_header('Catch', md('*all* fleets')).tab_spanner('Landed', 'catch')"
        ".fmt_number('catch', decimals=2).tab_source_note('From logbooks')"
        ".tab_style(style.fill('#ff000080'), loc.body('catch', [0]))"
        ".tab_style(style.fill('rgb(0, 128, 255)'), loc.body('catch', [1]))"
    )
    assert words(table["titles"] + table["notes"]) == ["Catch", "all fleets", "From logbooks"]
    assert "Landed" in words(table["head"][0])
    assert [words(row)[1] for row in table["body"]] == ["31.50", "28,000.00"]
    assert [row[1]["fill"] for row in table["body"]] == ["ff7f7f", "0080ff"]
    assert set(files) == {".json"}


def test_a_styler_keeps_its_formats_caption_and_fills(chapter):
    table, _ = chapter.shown(
        "df.style.hide().format({'catch': '{:.0f} t'}).highlight_max('catch').set_caption('Catch')"
    )
    assert words(table["titles"]) == ["Catch"]
    assert list(map(words, table["body"])) == [["2001", "32 t"], ["2002", "28000 t"]]
    assert [row[1].get("fill") for row in table["body"]] == [None, "ffff00"]
    assert table["body"][0][0]["align"] == "right"


@pytest.mark.parametrize(
    "table",
    [
        "GT(pd.DataFrame({'trend': ['1 2 3']})).fmt_nanoplot('trend')",
        "GT(pd.DataFrame({'map': ['https://example.org/a.png']})).fmt_image('map')",
        "GT(df).tab_source_note(md('[Source](https://example.org)'))",
        "df.style.bar()",
    ],
)
def test_a_table_that_the_grid_cannot_set_stays_html(chapter, table):
    (output,) = chapter.kernel.run(CodeCell(table, {}, "chapter.qmd:7"), {})
    assert "<table" in output["data"]["text/html"]


@pytest.mark.parametrize(
    ("code", "count"),
    [
        ("plt.plot([1, 2])", 1),
        ("plt.plot([1, 2]); plt.show()", 1),
        ("fig, ax = plt.subplots(); ax.plot([1, 2]); fig", 1),
        ("fig, ax = plt.subplots(); ax.plot([1, 2]); plt.show(); fig", 1),
        ("fig, ax = plt.subplots(); ax.plot([1, 2]); fig.show()", 1),
        ("fig, ax = plt.subplots(); display(fig); ax.plot([1, 2]); display(fig)", 2),
        ("plt.figure(); df.plot()", 1),
        ("df.plot(subplots=True)", 1),
        ("df.groupby('year')['catch'].plot()", 1),
        ("plt.hist([1, 2, 2])", 1),
        ("plt.boxplot([1, 2, 3])", 1),
        ("plt.plot([1, 2]); plt.title('Catch')", 1),
        ("plt.plot([1, 2]); plt.ylim(0, 3)", 1),
        ("plt.plot([1, 2]); plt.xticks([0, 1])", 1),
        ("plt.imshow([[1, 2]]); plt.colorbar()", 1),
        ("for n in (2, 3): plt.figure(); plt.plot([1, n])", 2),
    ],
)
def test_each_figure_is_shown_once_and_nothing_else_is_printed(chapter, code, count):
    names = chapter.names(code)
    assert len(names) == len(set(names)) == count


def test_other_values_are_still_printed(chapter):
    assert "(1.5, 2.5)" in chapter.run("1.5, 2.5")
    assert "[1, 2]" in chapter.run("plt.plot([1, 2]); [1, 2]")


def test_a_plain_figure_has_no_csv_and_leaves_its_alt_text_to_the_cell(chapter):
    figure, files = chapter.shown("plt.plot([1, 2])")
    assert (figure["alt"], set(files)) == ("", {".json", ".svg"})
    assert (figure["width_in"], figure["height_in"]) == pytest.approx((6.5, 3.2), abs=0.1)
    assert "#0072b2" in files[".svg"].read_text()


def test_the_book_may_set_the_size_of_plain_figures(chapter):
    chapter.start({"fig-width": 4, "fig-height": 3})
    figure, _ = chapter.shown("plt.plot([1, 2])")
    assert (figure["width_in"], figure["height_in"]) == pytest.approx((4, 3), abs=0.1)


def test_a_label_beyond_the_edge_is_kept_and_a_large_figure_fits_the_page(chapter):
    code = "plt.figure(figsize=(3, 2)).text(1.5, 0.5, 'Note'); plt.plot([1, 2])"
    assert chapter.shown(code)[0]["width_in"] > 4.5
    figure, _ = chapter.shown("plt.figure(figsize=(13, 4)); plt.plot([1, 2])")
    assert (figure["width_in"], figure["height_in"]) == pytest.approx((6.5, 2), abs=0.05)


def test_settings_hold_for_the_rest_of_their_chapter_and_no_longer(chapter):
    cell = "display(df / 7); plt.plot([1, 2])"
    usual = chapter.names(cell)
    chapter.run("plt.rcParams['lines.linewidth'] = 5; pd.set_option('display.precision', 2)")
    changed = chapter.names(cell)
    assert set(changed).isdisjoint(usual)
    chapter.run(
        "from shark_calc.exhibits import display as d, theme\n"
        "d.prepare_kernel(); _ = theme.new_figure()"
    )
    assert chapter.names(cell) == changed
    chapter.run("plt.style.use('ggplot'); plt.switch_backend('pdf'); plt.ioff(); plt.plot([3]);")
    chapter.start()
    assert chapter.names(cell) == usual


@pytest.mark.parametrize(
    "code", ["exhibit(df)", "exhibit(GT(df))", "exhibit(df.plot(), data=df, alt='It rose.')"]
)
def test_a_marked_exhibit_offers_its_data(chapter, code):
    _, files = chapter.shown(code)
    data = pd.read_csv(io.BytesIO(files[".csv"].read_bytes()))
    assert data.to_dict("list") == {"year": [2001, 2002], "catch": [31.5, 28000]}


def test_a_table_too_long_to_print_is_refused_with_its_place(chapter):
    with pytest.raises(RenderError, match=r"(?s)chapter.qmd:7.*5,000 rows.*frame.head"):
        chapter.run("pd.DataFrame({'n': range(5000)})")


def test_drawing_reads_nothing_that_would_tie_the_freeze_to_this_machine(tmp_path):
    with Kernel(tmp_path) as kernel:  # A new one, since libraries look only once.
        chapter = Chapter(kernel, tmp_path)
        chapter.start()
        code = "display(GT(df), df.style.background_gradient()); df.plot(title='$B_0$')"
        assert len(chapter.names(code)) == 3
        assert kernel.take_reads() == {}
