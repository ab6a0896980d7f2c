"""Which of Pandoc's elements the embedded engine sets. It refuses the rest by name."""

import re
from collections.abc import Iterator

from shark_calc.render.book import Chapter
from shark_calc.render.pandoc_tree import Node, attributes, place_of

CALLOUTS = {f"callout-{kind}" for kind in ("note", "tip", "important", "warning", "caution")}
_CLASSES = {"cell", "exhibit", "landscape", "content-visible", "content-hidden", *CALLOUTS}
_DIV_KEYS = {"name", "title", "when-format", "unless-format"}
_IMAGE_KEYS = {"width", "height", "fig-alt"}


def unsupported_syntax(chapter: Chapter, node: Node) -> Iterator[str]:
    """What only Quarto can set in one element, with its place."""
    _, classes, keys = attributes(node)
    if node["t"] in {"RawBlock", "RawInline"}:
        text = node["c"][1].partition("\n")[0]
        if not text.startswith("<!--"):
            yield f"{place_of(chapter, text)}: raw markup `{text}`"
    elif node["t"] in {"Div", "Image"}:
        is_div = node["t"] == "Div"
        for name in sorted(set(classes) - _CLASSES):
            yield f"{place_of(chapter, name)}: the {'block' if is_div else 'image class'} `.{name}`"
        for key in sorted(keys.keys() - (_DIV_KEYS if is_div else _IMAGE_KEYS)):
            yield f"{place_of(chapter, key)}: the attribute `{key}`"
        if not is_div and re.match(r"\w\w+:", address := node["c"][2][0]):
            yield f"{place_of(chapter, address)}: the image `{address[:60]}`, which is not a file"
