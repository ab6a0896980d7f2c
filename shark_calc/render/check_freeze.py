"""`python -m shark_calc.render.check_freeze [DIR]`: is `_freeze/` current? It runs no analysis."""

import sys
from collections.abc import Sequence
from pathlib import Path

from shark_calc.errors import SharkCalcError
from shark_calc.render.book import read_book
from shark_calc.render.freeze import Freeze
from shark_calc.render.reads import changed, untraceable

_MOST_MEGABYTES = 15
_SAVE = "Save that work's result to a file, and have a Python cell read it."


def main(arguments: Sequence[str]) -> int:
    try:
        book = read_book(Path(*arguments))
        freeze = Freeze(book)
    except SharkCalcError as error:
        print(error, file=sys.stderr)
        return error.exit_status
    if stale := freeze.stale():
        print(f"_freeze/ is out of date for {', '.join(c.name for c in stale)}.", file=sys.stderr)
        for chapter in (c for c in stale if c.is_quartos or freeze.is_sealed(c)):
            reads = freeze.reads[chapter.name]
            if names := changed(book.root, reads):
                print(f"{chapter.name} read what has changed: {', '.join(names)}.", file=sys.stderr)
            for reason in untraceable(reads):
                print(f"{chapter.name} {reason}, so it is never current. {_SAVE}", file=sys.stderr)
        print("Run `shark-calc render` and commit _freeze/.", file=sys.stderr)
        return 1
    megabytes = sum(p.stat().st_size for p in book.root.glob("_freeze/**/*") if p.is_file()) / 1e6
    if megabytes > _MOST_MEGABYTES:
        remedy = "Lighten the largest files of _freeze/exhibits/."
        print(f"_freeze/ is {megabytes:.1f} MB, over {_MOST_MEGABYTES}. {remedy}", file=sys.stderr)
        return 1
    print(f"_freeze/ is current ({megabytes:.1f} MB).")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
