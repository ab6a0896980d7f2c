"""A page's links to the PDF and the Word file, which are shown only while those files exist."""

import re
from collections.abc import Collection
from html import unescape
from urllib.parse import unquote

# The classes that Quarto and the embedded engine give such links. One in the text is the author's.
_CLASSES = "quarto-navigation-tool|sidebar-tools-main-item|quarto-navbar-tools-item|sc-download"
_ON, _OFF = " href=", " hidden data-href="
_LINK = re.compile(rf'(<a(?=[^>]*(?:{_CLASSES}))[^>]*?)(?:{_ON}|{_OFF})("[^"]*")')
_MENU = re.compile(
    r'(<div class="(?:dropdown|sc-downloads)")(?: hidden)?(>(?:(?!<div).)*?</div>)', re.DOTALL
)


def show_downloads(html: str, present: Collection[str], absent: Collection[str]) -> str:
    """Turn on the links to the `present` files, and turn off those to the `absent` ones."""

    def link(found: re.Match[str]) -> str:
        name = unquote(unescape(found[2].strip('"'))).rpartition("/")[2]
        if name not in present and name not in absent:
            return found[0]
        return found[1] + (_ON if name in present else _OFF) + found[2]

    def menu(found: re.Match[str]) -> str:
        items = [tag for tag in re.findall(r"<a [^>]*>", found[2]) if "dropdown-toggle" not in tag]
        is_empty = bool(items) and all(_OFF in tag for tag in items)
        return found[1] + (" hidden" if is_empty else "") + found[2]

    return _MENU.sub(menu, _LINK.sub(link, html))
