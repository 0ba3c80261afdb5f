"""Lists that keep their items compressed: ten million cells would take over 600 MB as Python strings."""

import marshal
import zlib
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from itertools import chain, repeat, zip_longest
from typing import Any

_PAGE_CELLS = 65_536
_WORTH_COMPRESSING = 500


class _Page:
    __slots__ = ("data", "is_compressed")

    def __init__(self, items: list[list[str]] | tuple[str, ...]) -> None:
        data = marshal.dumps(items)
        self.is_compressed = len(data) > _WORTH_COMPRESSING
        self.data = zlib.compress(data, 1) if self.is_compressed else data

    def open(self) -> Any:
        return marshal.loads(zlib.decompress(self.data) if self.is_compressed else self.data)


class _Packed:
    """Takes rows, and packs them a page at a time. Close it before reading."""

    def __init__(self) -> None:
        self._starts = [0]
        self._waiting: list[list[str]] = []
        self._cells = 0

    def append(self, row: list[str]) -> None:
        self._waiting.append(row)
        self._cells += len(row) + 1
        if self._cells >= _PAGE_CELLS:
            self.close()

    def close(self) -> None:
        if self._waiting:
            self._pack(self._waiting)
            self._starts.append(len(self))
            self._waiting, self._cells = [], 0

    def _pack(self, rows: list[list[str]]) -> None:
        raise NotImplementedError

    def __len__(self) -> int:
        return self._starts[-1] + len(self._waiting)


class PackedRows(_Packed):
    """Read by rows, which is quick while they are taken in order."""

    def __init__(self) -> None:
        super().__init__()
        self._pages: list[_Page] = []
        self._open_number = -1
        self._open: list[list[str]] = []

    def _pack(self, rows: list[list[str]]) -> None:
        self._pages.append(_Page(rows))

    def __iter__(self) -> Iterator[list[str]]:
        return chain.from_iterable(map(_Page.open, self._pages))

    def __getitem__(self, index: int) -> list[str]:
        number = bisect_right(self._starts, index) - 1
        if number != self._open_number:
            self._open_number, self._open = number, self._pages[number].open()
        return self._open[index - self._starts[number]]


class PackedColumns(_Packed):
    """Read by columns. Short rows are filled out with blanks."""

    def __init__(self) -> None:
        super().__init__()
        self._pages: list[list[_Page]] = []
        self.width = 0

    def _pack(self, rows: list[list[str]]) -> None:
        self._pages.append([_Page(column) for column in zip_longest(*rows, fillvalue="")])
        self.width = max(self.width, len(self._pages[-1]))

    def column(self, index: int) -> Iterator[str]:
        return chain.from_iterable(
            page[index].open() if index < len(page) else repeat("", end - start)
            for page, start, end in zip(self._pages, self._starts, self._starts[1:], strict=False)
        )


class PackedTexts:
    """Texts that are looked up in any order, held end to end."""

    def __init__(self) -> None:
        self._bytes = bytearray()
        self._starts = array("I", [0])

    def append(self, text: str) -> None:
        self._bytes += text.encode()
        self._starts.append(len(self._bytes))

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, index: int) -> str:
        return self._bytes[self._starts[index] : self._starts[index + 1]].decode()
