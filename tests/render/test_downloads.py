"""A page links the PDF and the Word file exactly when they exist."""

import lxml.html
import pytest

from shark_calc.render.html.downloads import show_downloads

PDF, WORD = "Évaluation & co.pdf", "Évaluation & co.docx"
QUARTO_MENU = """<div class="sidebar-tools-main"><div class="dropdown">
<a href="" title="Download" class="quarto-navigation-tool dropdown-toggle px-1"><i></i></a>
<ul class="dropdown-menu">
<li><a class="dropdown-item sidebar-tools-main-item" href="../Évaluation &amp; co.pdf">PDF</a></li>
<li><a class="dropdown-item sidebar-tools-main-item" href="../Évaluation &amp; co.docx">Doc</a></li>
</ul></div></div>"""
EMBEDDED = """<div class="sc-downloads">Download
<a class="sc-download" href="%C3%89valuation%20%26%20co.pdf">PDF</a>
<a class="sc-download" href="%C3%89valuation%20%26%20co.docx">Word</a></div>"""


def suffixes_linked(html):
    return [href.rpartition(".")[2] for href in lxml.html.fromstring(html).xpath("//@href") if href]


@pytest.mark.parametrize("page", [QUARTO_MENU, EMBEDDED])
def test_links_and_their_menu_are_turned_off_and_on_again(page):
    one = show_downloads(page, [PDF], [WORD])
    assert suffixes_linked(one) == ["pdf"]
    assert [e.tag for e in lxml.html.fromstring(one).xpath("//*[@hidden]")] == ["a"]
    none = show_downloads(one, [], [PDF, WORD])
    assert suffixes_linked(none) == []
    assert [e.tag for e in lxml.html.fromstring(none).xpath("//*[@hidden]")] == ["div", "a", "a"]
    assert show_downloads(none, [], [PDF, WORD]) == none
    assert show_downloads(none, [PDF, WORD], []) == page


def test_quartos_lone_link_is_turned_off_and_other_links_are_left():
    lone = '<a href="report.pdf" title="Download PDF" class="quarto-navigation-tool px-1"></a>'
    assert suffixes_linked(show_downloads(lone, [], ["report.pdf"])) == []
    others = '<a href="papers/report.pdf">A paper</a>' + QUARTO_MENU
    assert show_downloads(others, [], ["report.pdf"]) == others
