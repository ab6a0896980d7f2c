"""What every real report has, without Quarto: images, callouts, parts and plain output."""

import os

import pytest
from matplotlib.image import imsave

from shark_calc.render.book import FORMATS, read_book

CHAPTER = """\
![The study area.](../pictures/the%20map.png){#fig-map width=50% fig-alt="A coast."}

![A drawing.](/pictures/drawing.svg)

::: {.callout-warning}
## Mind the gap

Catches before 1981 are guesses.
:::

::: {.callout-note}
Untitled words.
:::

## Catches {#sec-catches}

```{python}
#| label: fig-plain
#| fig-cap: "A plain figure."
import matplotlib.pyplot as plt
import pandas as pd

plt.plot([1, 2])
plt.show()
```

```{python}
#| label: tbl-plain
#| tbl-cap: "A plain frame."
pd.DataFrame({"year": [2001], "catch": [12.75]})
```

See @fig-map, @fig-plain, @tbl-plain and @sec-catches.
"""
CONFIG = """\
project: {type: shark-calc}
book:
  title: On *Isurus*
  author: [{name: {given: Given, family: Family}}]
  chapters:
    - index.qmd
    - part: The data
      chapters: [chapters/catch.qmd]
"""
SQUARE = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"><rect width="90" height="90"/></svg>'  # noqa: E501


@pytest.fixture
def book(make_book):
    files = {"_quarto.yml": CONFIG, "pictures/drawing.svg": SQUARE}
    book = make_book({"chapters/catch": CHAPTER}, files)
    imsave(book.root / "pictures/the map.png", [[0, 1]] * 50)
    return book


def test_images_callouts_parts_and_plain_output_are_set(book, pdf_faults):
    book.render(*FORMATS)
    for format in FORMATS:
        text = book.text(format)
        assert "See Figure 2.1, Figure 2.2, Table 2.1 and Section 2.1." in text
        for words in ("Figure 2.1. The study area.", "A drawing.", "12.75", "The data"):
            assert words in text
        assert "Mind the gap Catches before 1981 are guesses. Note Untitled words." in text
        assert ("Given Family" in text, "On Isurus" in text) == (True, True)
    assert 'src="../pictures/the%20map.png"' in book.read("_book/chapters/catch.html")
    assert book.files("_book/pictures").keys() == {f"_book/{n}" for n in book.files("pictures")}
    alt_texts = book.word.element.xpath("//wp:docPr/@descr")
    assert alt_texts == ["A coast.", "A drawing.", "A plain figure."]
    assert pdf_faults(book.root / "_book/report.pdf") == []


def test_a_replaced_image_reaches_the_book(book):
    book.render()
    picture = book.root / "pictures/the map.png"
    imsave(picture, [[1, 0]])
    os.utime(picture, (0, 0))  # as from an archive
    book.render()
    assert (book.root / "_book/pictures/the map.png").read_bytes() == picture.read_bytes()


def test_profiles_and_metadata_files_are_joined_as_quarto_joins_them(book, monkeypatch):
    book.append("_quarto.yml", "metadata-files: [more.yml]\nprofile: {default: draft}")
    book.write("more.yml", "book: {subtitle: From a file, appendices: [extra.qmd]}")
    book.write("extra.qmd", "# Extra\n")
    book.write("_quarto-draft.yml", "book: {title: A draft}")
    book.write("_quarto-final.yml", "book: {title: Final}")
    found = read_book(book.root)
    assert (found.title_page["title"], found.title_page["subtitle"]) == ("A draft", "From a file")
    assert found.chapters[-1].appendix
    monkeypatch.setenv("QUARTO_PROFILE", "final,draft")
    assert read_book(book.root).title_page["title"] == "Final"


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for Quarto is a shell script")
def test_an_old_quarto_is_passed_over_with_a_word(sample, cli, tmp_path, monkeypatch):
    (program := tmp_path / "quarto").write_text("#!/bin/sh\necho 1.8.27\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    sample.append("index.qmd", "New words.")
    status, printed = cli("render", sample.root)
    assert (status, "Quarto 1.8.27 cannot make" in printed) == (0, True)
    assert "The embedded engine is used instead" in printed
    assert "New words." in sample.text("pdf")
    assert cli("render", sample.root, "--engine", "quarto")[0] == 2
