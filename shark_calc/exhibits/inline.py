"""Words and computed numbers as Markdown, for a chapter's sentences."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from shark_calc.exhibits.numbers import format_printed

if TYPE_CHECKING:
    from shark_calc.exhibits.kinds import InlineValue


def escape_markdown(text: str) -> str:
    """Text as Markdown that prints it unchanged. A plain number needs no escape, even in TeX."""
    line = re.sub(r"[\x00-\x20]+", " ", text)
    escaped = re.sub(r"[\\`*_{}\[\]<>#$@~^&|]|^[-+:](?=[ :]|$)|(?<=-)-", r"\\\g<0>", line.strip())
    # At the start of a paragraph, "C. obscurus" or "2) gillnet" would begin a list.
    escaped = re.sub(r"^(\(?(?:\d+|[A-Za-z]|[ivxlcdmIVXLCDM]+))([.)] )", r"\1\\\2", escaped)
    if escaped and line.endswith(" "):
        escaped += " "
    return f" {escaped}" if line.startswith(" ") else escaped


def note_facts(value: InlineValue) -> dict[str, str]:
    """What `notes.js` shows, by the name of its attribute."""
    note = value.note
    facts = {
        "result": note.result,
        "address": value.address or note.address,
        "runs": ";".join(note.runs),
        # A note's own runs lead to their inputs.
        "inputs": "" if note.result else ";".join(Path(file).as_posix() for file in value.inputs),
        "published": note.published or format_printed(value.published or ""),
        "printed": note.printed_as,
        "place": note.place,
        "computed": note.computed,
        "status": note.status or value.status,
        "reason": note.reason,
    }
    return {name: text for name, text in facts.items() if text}


def as_attributes(facts: Mapping[str, str], prefix: str = "") -> str:
    """Percent-encoded, so that neither Markdown, TeX nor HTML finds anything to act on."""
    return "".join(f' {prefix}{k}="{quote(v, safe="/;:,()=+ ")}"' for k, v in facts.items())


def inline_markdown(value: InlineValue) -> str:
    """A computed number, with where it comes from. HTML shows the note; print drops it."""
    return f"[{escape_markdown(value.text)}]{{.computed{as_attributes(note_facts(value))}}}"
