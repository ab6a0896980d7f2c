"""An exhibit in a notebook, or in a Quarto document that is no chapter, is ordinary output."""

import os
import shutil
import subprocess
import sys
import zipfile
from html import unescape

import pytest
from pypdf import PdfReader

ALT = 'It "rose" & [then] fell <5.'
MEMO = f"""\
---
format: {{html: default, typst: {{keep-typ: true}}, docx: default}}
execute: {{echo: false}}
---

```{{python}}
import pandas as pd
from shark_calc import exhibit
from shark_calc.exhibits.display import show_searchable
from shark_calc.exhibits.kinds import InlineValue

catch = pd.DataFrame({{"year": [2001, 2002], "catch": [31.5, 28.25]}})
mean = InlineValue("29.9", "catch_summary/base/total//mean", ["catch.csv"])
```

The mean is `{{python}} mean` t.

```{{python}}
#| label: tbl-catch
#| tbl-cap: Yearly catch.
exhibit(catch)
```

```{{python}}
#| label: fig-catch
#| fig-cap: Falling catch.
exhibit(catch.plot(x="year"), data=catch, alt={ALT!r})
```

```{{python}}
#| label: tbl-ledger
#| tbl-cap: Checked values.
show_searchable(pd.DataFrame({{"status": ["reproduced"]}}))
```
"""


@pytest.mark.skipif(not shutil.which("quarto"), reason="Quarto is not on the PATH")
def test_a_quarto_document_shows_exhibits_in_every_format(tmp_path):
    (tmp_path / "_quarto.yml").write_text("project: {type: default}\n")
    (tmp_path / "memo.qmd").write_text(MEMO)
    environment = os.environ | {"QUARTO_PYTHON": sys.executable}
    command = [shutil.which("quarto"), "render", "memo.qmd", "--no-execute-daemon"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)

    html = unescape((tmp_path / "memo.html").read_text("utf-8"))
    pdf = " ".join(page.extract_text() for page in PdfReader(tmp_path / "memo.pdf").pages)
    with zipfile.ZipFile(tmp_path / "memo.docx") as word:
        docx = word.read("word/document.xml").decode()
        pictures = [name for name in word.namelist() if name.startswith("word/media/")]
    for text in (html, pdf, docx):
        for words in ("29.9", "28.25", "reproduced", "Yearly catch.", "Falling catch."):
            assert words in text
    assert html.count("<img") == 1
    assert f'alt="{ALT}"' in html
    assert 'alt: "It \\"rose\\" & [then] fell <5."' in (tmp_path / "memo.typ").read_text("utf-8")
    assert [name[-4:] for name in pictures] == [".png"]
    assert not (tmp_path / "_freeze/exhibits").exists()


def test_a_notebook_gets_html_and_svg(monkeypatch):
    import pandas as pd
    from matplotlib.figure import Figure

    from shark_calc import exhibit

    shown = []
    monkeypatch.setattr("IPython.display.display", lambda bundle, **_: shown.append(bundle))
    catch = pd.DataFrame({"catch": [31.5, 28.25]})
    exhibit(catch)._ipython_display_()
    exhibit(catch.plot(ax=Figure().subplots()), data=catch, alt=ALT)._ipython_display_()
    table, figure = shown
    assert "28.25" in table["text/html"]
    assert "<svg" in figure["image/svg+xml"]
    assert figure["text/plain"] == ALT
