import re
from typing import NamedTuple

import pytest

PAPERS = {
    "dusky": "cortes-et-al-2006-dusky-assessment.txt",
    "mortality": "cortes-brooks-2005-natural-mortality.txt",
    "steepness": "brooks-cortes-biological-inputs.txt",
    "coastspan": "mccandless-2010-coastspan.txt",
}
CAPTION = re.compile(r"(Table|Figure) (\d+(?:\.\d+)?)[a-z]?(?: continued)?[.:]? ?(?:[(A-Z]|$)")


class Paper(NamedTuple):
    """`items` has the lines of each table and figure, from its caption on."""

    prose: list[str]
    items: dict[str, list[str]]


def read_paper(text):
    paper = Paper([], {})
    lines = paper.prose
    for line in text.splitlines():
        if caption := CAPTION.match(line):
            lines = paper.items.setdefault(f"{caption[1]} {caption[2]}", [])
        elif line.strip() in {"References", "Appendix 1"}:
            lines = [] if line.strip() == "References" else paper.prose
        lines.append(line)
    return paper


@pytest.fixture(scope="session")
def papers(shared_data):
    """Each paper's extracted text, by its name in the ledger."""
    folder = shared_data.parent / "papers"
    return {name: read_paper((folder / file).read_text("utf-8")) for name, file in PAPERS.items()}
