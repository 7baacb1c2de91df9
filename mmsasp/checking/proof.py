"""Reads a proof as hostile input, and bounds the work that checking it may take."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from mmsasp.core.errors import VerificationError

if TYPE_CHECKING:
    from pathlib import Path

MOST_BYTES = 2**32
MOST_LINE_BYTES = 2**24
MOST_KEPT = 20_000_000
"""Numbers of a proof that a check holds at one time, in words of 64 bits."""
FREE_STEPS = 30_000_000
STEPS_PER_BYTE = 1000
"""A step is about a microsecond. A proof buys more than the free steps only with the part of it that has been read."""


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise VerificationError(fault)


class Allowance:
    """`watch` is called now and then, and may raise to stop the check."""

    def __init__(self, watch: Callable[[], None]) -> None:
        self.left, self._watch, self._unwatched = FREE_STEPS, watch, 0

    def spend(self, steps: int) -> None:
        self.left -= steps
        self._unwatched += steps
        require(self.left >= 0, "it takes far more work than its length warrants")
        if self._unwatched > 20_000:
            self._unwatched = 0
            self._watch()


class Proof(Allowance):
    """A file of numbers, in decimal or after 0x, with any spaces and line breaks between them."""

    def __init__(self, path: Path, digest: object, watch: Callable[[float], None]) -> None:
        super().__init__(lambda: watch(self._read / max(1, self._size)))
        require(path.is_file(), "it is missing, or is no ordinary file")
        self._path, self._size, self._read = path, path.stat().st_size, 0
        require(self._size <= MOST_BYTES, "it is too large")
        require(digest == digest_of(path, self.spend), "it has changed since the certificate was written")
        self._words = (word for line in self.lines() for word in line)
        self._next: bytes | None = None

    def lines(self) -> Iterator[list[bytes]]:
        with self._path.open("rb") as file:
            while line := file.readline(MOST_LINE_BYTES):
                require(len(line) < MOST_LINE_BYTES, "it has a line that is too long")
                self._read += len(line)
                self.left += STEPS_PER_BYTE * len(line)
                self.spend(1 + len(line) // 8)
                yield line.split()

    def has_more(self) -> bool:
        self._next = self._next or next(self._words, None)
        return self._next is not None

    def number(self, least: int, most: int) -> int:
        require(self.has_more(), "it is cut short")
        word, self._next = self._next or b"", None
        return parse(word, least, most)


def parse(word: bytes, least: int, most: int) -> int:
    try:
        number = int(word, 0) if len(word) < 100 or b"0x" in word[:3] else None
    except ValueError:
        number = None
    require(number is not None and least <= number <= most, "it has a word that is no number in the right range")
    return number or 0


def digest_of(path: Path, spend: Callable[[int], None] = lambda _: None) -> str:
    import hashlib  # not needed to check a result alone

    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(2**20):
            digest.update(block)
            spend(1000)
    return digest.hexdigest()
