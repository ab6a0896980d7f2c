"""Words and computed numbers as Markdown, for a chapter's sentences."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

if TYPE_CHECKING:
    from shark_calc.exhibits.kinds import InlineValue


def escape_markdown(text: str) -> str:
    """Text as Markdown that prints it unchanged. A plain number needs no escape, even in TeX."""
    line = re.sub(r"[\x00-\x20]+", " ", text)
    escaped = re.sub(r"[\\`*_{}\[\]<>#$@~^&|]|^[-+:](?=[ :]|$)|(?<=-)-", r"\\\g<0>", line.strip())
    # At the start of a paragraph, "C. obscurus" or "2) gillnet" would begin a list.
    escaped = re.sub(r"^(\(?(?:\d+|[A-Za-z]|[ivxlcdmIVXLCDM]+))([.)] )", r"\1\\\2", escaped)
    return " " * line.startswith(" ") + escaped + " " * (line.endswith(" ") and bool(escaped))


def inline_markdown(value: InlineValue) -> str:
    """A computed number, with where it comes from. HTML shows the trail; print drops it."""
    trail = {
        "address": value.address,
        "inputs": ";".join(Path(file).as_posix() for file in value.inputs),
        "published": value.published,
        "status": value.status,
    }
    attributes = "".join(f' {k}="{quote(v, safe="/;:,()=+ ")}"' for k, v in trail.items() if v)
    return f"[{escape_markdown(value.text)}]{{.computed{attributes}}}"
