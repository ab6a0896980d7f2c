"""Plain names for the files that a reader opens or downloads."""

import re
import unicodedata

_LONGEST = 80


class FileNames:
    """Gives each name once, in letters that any system and any address can hold."""

    def __init__(self, *reserved: str) -> None:
        self._taken = {*reserved}

    def take(self, words: str, otherwise: str) -> str:
        """
        >>> names = FileNames()
        >>> [names.take(words, "table") for words in ("Léger: A/B", "leger a b", "../", "鮫")]
        ['leger-a-b', 'leger-a-b-2', 'table', 'table-2']
        """
        letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", words)).lower()
        stem = "-".join(re.findall(r"[a-z0-9_]+", letters))[:_LONGEST] or otherwise
        name, count = stem, 1
        while name in self._taken:
            count += 1
            name = f"{stem}-{count}"
        self._taken.add(name)
        return name
