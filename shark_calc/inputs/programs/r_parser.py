"""The `rdata` package's parser, made quick on long text columns and able to pass over R's code."""

import bz2
import gzip
import lzma
import struct
import sys
import warnings
from collections.abc import Callable
from typing import Any

from rdata.parser import DEFAULT_ALTREP_MAP, RObject, RObjectInfo, RObjectType, parse_data
from rdata.parser._xdr import ParserXDR

_DECOMPRESS: dict[bytes, Callable[[bytes], bytes]] = {
    b"\x1f\x8b": gzip.decompress,
    b"BZh": bz2.decompress,
    b"\xfd7zXZ\x00": lzma.decompress,
}
_WORKSPACE = (b"RDX", b"RDA", b"RDB")
_XDR, _OTHER_FORMATS = b"X\n", (b"A\n", b"A\r\n", b"B\n")
_DEPTH = 20_000  # A workspace or a call nests one level deeper for each of its items.
_INT, _TWO_INTS = struct.Struct(">i"), struct.Struct(">ii")

# The types in R's serialize.c that `rdata` does not know, or gets wrong within byte code.
_PAIRLIST, _CALL, _CHAR, _BYTE_CODE, _WEAK_REFERENCE, _RAW = 2, 6, 9, 21, 23, 24
_PAIRLIST_WITH_ATTRIBUTES, _CALL_WITH_ATTRIBUTES, _REPEAT, _REPEATED = 239, 240, 243, 244
_PACKAGES, _MARKERS = (247, 248), (250, 252)
_CELLS = (_PAIRLIST, _CALL, _PAIRLIST_WITH_ATTRIBUTES, _CALL_WITH_ATTRIBUTES, _REPEATED)
_PASSED_OVER = {_BYTE_CODE, _WEAK_REFERENCE, _RAW, *_PACKAGES, *_MARKERS}
_HAS_ATTRIBUTES = 1 << 9


class NotRDataError(ValueError):
    """The content does not begin as a file of R's does."""


def parse(content: bytes) -> tuple[RObject, bool]:
    """The saved object, and whether it is a workspace, which is a pairlist of named objects."""
    for mark, decompress in _DECOMPRESS.items():
        if content.startswith(mark):
            content = decompress(content)
            break
    is_workspace = content.startswith(_WORKSPACE)
    start = content.find(b"\n", 0, 6) + 1 if is_workspace else 0
    if not content.startswith((_XDR, *_OTHER_FORMATS), start):
        raise NotRDataError
    depth = sys.getrecursionlimit()
    sys.setrecursionlimit(max(depth, _DEPTH))
    try:
        with warnings.catch_warnings(action="ignore"):
            if content.startswith(_XDR, start):
                return _QuickParser(content, start + len(_XDR)).parse_all().object, is_workspace
            return parse_data(content[start:], extension=".rds").object, is_workspace
    finally:
        sys.setrecursionlimit(depth)


class _QuickParser(ParserXDR):
    """For R's usual format. What is passed over becomes NULL, and nothing is ever run."""

    def __init__(self, content: bytes, start: int) -> None:
        data: Any = content  # Unlike a memoryview, bytes are not copied.
        super().__init__(data, expand_altrep=True, altrep_constructor_dict=DEFAULT_ALTREP_MAP)
        self.content = content
        self.file.seek(start)

    def parse_int(self) -> int:
        return int(_INT.unpack(self.file.read(4))[0])

    def _next_type(self) -> int:
        return self.content[self.file.tell() + 3]

    def _parse_array_values(self, dtype: Any, length: int) -> Any:
        values = super()._parse_array_values(dtype, length)
        if len(values) != length:
            raise EOFError
        return values

    def _parse_vector_value(self, reference_list: Any, bytecode_rep_list: Any = None) -> Any:
        """Each distinct string is parsed once: JABBA repeats two of them a million times."""
        length = self.parse_int()
        if length <= 0 or self._next_type() != _CHAR:
            return [self.parse_R_object(reference_list) for _ in range(length)]
        content, at = self.content, self.file.tell()
        known: dict[bytes, RObject] = {}
        strings: list[RObject] = []
        while len(strings) < length:
            record = content[at : at + 8 + max(_TWO_INTS.unpack_from(content, at)[1], 0)]
            if record not in known:
                self.file.seek(at)
                known[record] = self.parse_R_object(reference_list)
            count = 1
            while 2 * count <= length - len(strings) and content.startswith(record * 2 * count, at):
                count *= 2
            strings += [known[record]] * count
            at += count * len(record)
        self.file.seek(at)
        return strings

    def parse_R_object(
        self, reference_list: Any = None, bytecode_rep_list: Any = None, info_int: Any = None
    ) -> RObject:
        references = [] if reference_list is None else reference_list
        if (kind := self._next_type()) not in _PASSED_OVER:
            return super().parse_R_object(references)
        flags = self.parse_int()
        null = RObject(RObjectInfo(RObjectType.NILVALUE, False, False, False, 0, 0), None, None)
        if kind == _RAW:
            self.parse_string(self.parse_int())
        elif kind == _BYTE_CODE:
            self.parse_int()
            self._pass_byte_code(references)
        elif kind in _PACKAGES:
            self.parse_int()
            self._parse_vector_value(references)
        if kind in (_WEAK_REFERENCE, *_PACKAGES):
            references.append(null)
        if flags & _HAS_ATTRIBUTES:
            self.parse_R_object(references)
        return null

    def _pass_byte_code(self, references: list[RObject]) -> None:
        self.parse_R_object(references)
        for _ in range(self.parse_int()):
            if (kind := self.parse_int()) == _BYTE_CODE:
                self._pass_byte_code(references)
            else:
                self._pass_constant(kind, references)

    def _pass_constant(self, kind: int, references: list[RObject]) -> None:
        while kind in _CELLS:
            if kind == _REPEATED:
                _, kind = self.parse_int(), self.parse_int()
            if kind in (_PAIRLIST_WITH_ATTRIBUTES, _CALL_WITH_ATTRIBUTES):
                self.parse_R_object(references)
            self.parse_R_object(references)  # The cell's tag. Its head and its tail follow.
            self._pass_constant(self.parse_int(), references)
            kind = self.parse_int()
        if kind == _REPEAT:
            self.parse_int()
        else:
            self.parse_R_object(references)
