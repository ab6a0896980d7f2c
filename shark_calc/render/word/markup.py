"""Small pieces of WordprocessingML. Text is escaped here, and nowhere else."""

from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

ACCENT, GREY, RULE, TINT = "0B4F7A", "555555", "C9D1D8", "EEF3F7"
_FIRST_BOOKMARK = 100_000  # as in the extension's docx.lua


def elements(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>"))


def run(text: str, properties: str = "") -> str:
    content = "<w:br/>" if text == "\n" else f'<w:t xml:space="preserve">{escape(text)}</w:t>'
    return f"<w:r><w:rPr>{properties}</w:rPr>{content}</w:r>"


def paragraph(style: str, runs: str = "", properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'


def field(code: str) -> tuple[str, str]:
    """What goes before and after the text that a field shows."""
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    instruction = f'<w:r><w:instrText xml:space="preserve"> {escape(code)} </w:instrText></w:r>'
    return begin + instruction + separate, end


def link(bookmark: str, runs: str) -> str:
    return f'<w:hyperlink w:anchor="{bookmark}">{runs}</w:hyperlink>'


def bookmark_of(label: dict[str, Any]) -> str:
    """The bookmark of one of the outline's labels."""
    return f"_Ref{_FIRST_BOOKMARK + label['serial']}"


def border(side: str, eighths_pt: int, colour: str) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths_pt}" w:space="0" w:color="{colour}"/>'
