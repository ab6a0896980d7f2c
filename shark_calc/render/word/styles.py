"""The house style as Word styles, so that a panel's additions look like the rest."""

from typing import Any

from docx.oxml.ns import qn

from shark_calc.render.word.markup import ACCENT, GREY, RULE, TINT, border, elements

# Word has this face everywhere, and it is no wider than the one that tables were fitted in.
_FONT = "Calibri"
_KEEP = "<w:keepNext/><w:keepLines/>"


def _space(before_pt: int, after_pt: int) -> str:
    return f'<w:spacing w:before="{20 * before_pt}" w:after="{20 * after_pt}"/>'


def _type(size_pt: float, colour: str = "", bold: bool = False) -> str:
    tint = f'<w:color w:val="{colour}"/>' if colour else ""
    weight = "<w:b/>" if bold else ""
    return f'{weight}{tint}<w:sz w:val="{round(2 * size_pt)}"/>'


def _heading(level: int, size_pt: float, layout: str) -> tuple[str, str, str]:
    outline = f'<w:outlineLvl w:val="{level - 1}"/>'
    return f"heading {level}", _KEEP + layout + outline, _type(size_pt, ACCENT, bold=True)


_UNDERLINED = f"<w:pBdr>{border('bottom', 12, ACCENT)}</w:pBdr>"
_BOXED = (
    f"<w:pBdr>{border('left', 18, ACCENT)}</w:pBdr>"
    f'<w:shd w:val="clear" w:color="auto" w:fill="{TINT}"/>'
)
_PARAGRAPHS = {
    "Title": ("Title", _UNDERLINED + _space(120, 12), _type(28, ACCENT, bold=True)),
    "Subtitle": ("Subtitle", _space(0, 36), _type(15)),
    "Author": ("Author", _space(7, 0), _type(12)),
    "Affiliation": ("Affiliation", _space(0, 0), _type(10.5, GREY)),
    "Part": ("Part", "<w:pageBreakBefore/>" + _space(144, 12), _type(28, ACCENT, bold=True)),
    "RunIn": ("Run In", _KEEP + _space(12, 4), "<w:b/>"),
    "Callout": ("Callout", _BOXED + _space(4, 4) + '<w:ind w:left="160"/>', ""),
    "Heading1": _heading(1, 21, "<w:pageBreakBefore/>" + _space(0, 12)),
    "Heading2": _heading(2, 14, _space(18, 6)),
    "Heading3": _heading(3, 11.5, _space(14, 4)),
    "Heading4": _heading(4, 10.5, _space(12, 4)),
    "TOCHeading": ("TOC Heading", "<w:pageBreakBefore/>" + _space(0, 12), _type(21, ACCENT, True)),
    "TOC1": ("toc 1", _space(8, 0), "<w:b/>"),
    "TOC2": ("toc 2", _space(0, 0) + '<w:ind w:left="240"/>', ""),
    "BodyText": ("Body Text", _space(7, 7), ""),
    "Bibliography": ("Bibliography", _space(0, 6) + '<w:ind w:left="360" w:hanging="360"/>', ""),
    "TableCaption": ("Table Caption", _KEEP + _space(14, 4), _type(9.5)),
    "ImageCaption": ("Image Caption", "<w:keepLines/>" + _space(4, 14), _type(9.5)),
    "Figure": ("Figure", _KEEP + _space(12, 0), ""),
    "TableText": ("Table Text", _space(1, 1), _type(9.5)),
    "TableNote": ("Table Note", _space(4, 10), _type(8.5, GREY)),
    "Header": ("header", _space(0, 0), _type(8.5, GREY)),
    "Footer": ("footer", _space(0, 0) + '<w:jc w:val="center"/>', _type(8.5, GREY)),
    "Spacer": (
        "Spacer",
        '<w:spacing w:before="0" w:after="0" w:line="20" w:lineRule="exact"/>',
        "",
    ),
}
_CHARACTERS = {
    "CaptionLabel": ("Caption Label", f'<w:b/><w:color w:val="{ACCENT}"/>'),
    "Hyperlink": ("Hyperlink", f'<w:color w:val="{ACCENT}"/>'),
    "VerbatimChar": ("Verbatim Char", '<w:rFonts w:ascii="Consolas" w:hAnsi="Consolas"/>'),
}
_RULES = border("top", 8, ACCENT) + border("bottom", 8, ACCENT) + border("insideH", 2, RULE)
_TABLE = (
    '<w:style w:type="table" w:styleId="Table"><w:name w:val="Table"/>'
    f"<w:tblPr><w:tblBorders>{_RULES}</w:tblBorders><w:tblCellMar>"
    '<w:left w:w="80" w:type="dxa"/><w:right w:w="80" w:type="dxa"/></w:tblCellMar></w:tblPr>'
    '<w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr></w:tblStylePr></w:style>'
)


def apply_house_style(styles: Any, language: str) -> None:
    """Replace Pandoc's styles in a document's `w:styles`."""
    xml = _TABLE
    for identifier, (name, layout, face) in _PARAGRAPHS.items():
        xml += (
            f'<w:style w:type="paragraph" w:styleId="{identifier}"><w:name w:val="{name}"/>'
            '<w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>'
            f"<w:pPr>{layout}</w:pPr><w:rPr>{face}</w:rPr></w:style>"
        )
    for identifier, (name, face) in _CHARACTERS.items():
        xml += (
            f'<w:style w:type="character" w:styleId="{identifier}"><w:name w:val="{name}"/>'
            f"<w:rPr>{face}</w:rPr></w:style>"
        )
    for style in elements(xml):
        if (old := styles.get_by_id(style.styleId)) is not None:
            styles.remove(old)
        styles.append(style)
    (defaults,) = styles.xpath("w:docDefaults/w:rPrDefault/w:rPr")
    face = f'<w:rFonts w:ascii="{_FONT}" w:hAnsi="{_FONT}" w:cs="{_FONT}"/>{_type(10.5)}<w:lang/>'
    defaults[:] = elements(face)
    defaults[-1].set(qn("w:val"), language)
