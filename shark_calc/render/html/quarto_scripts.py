"""Quarto's pages, made to work offline and from a folder, as they do from a server.

A browser loads no ES module from a folder, so Quarto's is rewritten as one classic script.
"""

import re
from pathlib import Path

from shark_calc.files import write_if_changed
from shark_calc.render.html.pages import Page

_SCRIPT = "site/quarto.js"
_IMPORT = re.compile(r'^import \* as (\w+) from "\./([\w./-]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=function (\w+))", re.MULTILINE)
_MODULE_SYNTAX = re.compile(r"^\s*(?:import|export)\b|^await\b|\bimport[.(]", re.MULTILINE)
_WEB_FONT = re.compile(r'@import ?(?:url\()?"https://fonts\.googleapis\.com/[^"]*"\)?;')
_LINK_TO_FOLDER = re.compile(r'(class="sidebar-title[^>]*>\s*<a href="(?:\.\.?/)+)"')


def _tag(path: str) -> str:
    return rf'<script src="(?:\.\.?/)*({path})" type="module"></script>'


def _as_classic(module: Path) -> tuple[str, list[str]] | None:
    """The script and the files that it takes in, or None if the module is not so simple."""

    def inline(statement: re.Match[str]) -> str:
        source = (module.parent / statement[2]).read_text(encoding="utf-8")
        body, names = _EXPORT.sub("", source), ", ".join(_EXPORT.findall(source))
        return f"const {statement[1]} = (() => {{\n{body}\nreturn {{ {names} }};\n}})();"

    try:
        source = module.read_text(encoding="utf-8")
        script = _IMPORT.sub(inline, source)
    except FileNotFoundError:
        return None
    if _MODULE_SYNTAX.search(script):
        return None
    imported = [path for _, path in _IMPORT.findall(source)]
    return f'(() => {{\n"use strict";\n{script}\n}})();\n', imported


def open_from_folder(page: Page, folder: Path) -> None:
    """Change what needs a server. A page that is not as expected is left as it is."""
    page.body = _LINK_TO_FOLDER.sub(r'\1index.html"', page.body)
    tag = re.search(_tag(r"[\w/-]*quarto-html/quarto\.js"), page.body)
    if not tag or not (classic := _as_classic(folder / tag[1])):
        return
    script, imported = classic
    write_if_changed(folder / _SCRIPT, script)
    page.body = page.body.replace(tag[0], f'<script defer src="{page.top}{_SCRIPT}"></script>')
    for path in imported:
        page.body = re.sub(_tag(re.escape(tag[1].removesuffix("quarto.js") + path)), "", page.body)


def drop_web_fonts(folder: Path) -> None:
    """Most of Quarto's themes would fetch their fonts. The reader's own stand in."""
    for sheet in folder.glob("site_libs/bootstrap/*.min.css"):
        write_if_changed(sheet, _WEB_FONT.sub("", sheet.read_text(encoding="utf-8")))
