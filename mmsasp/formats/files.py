"""The one place where files are read and written: decoded as people save them, and written whole or not at all."""

from __future__ import annotations

import codecs
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from mmsasp.core import limits
from mmsasp.core.errors import InputError, located, note, quote
from mmsasp.formats.recognition import SHAPES

Source = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,200}encoding\s*=\s*["']([\w.-]+)""")
_BINARY = {
    b"PK\x03\x04": "a zip archive or a workbook; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "a workbook; save it as CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"\xfd7zXZ": "compressed; unpack it first",
    b"\x00\x00\x27\x0a": f"a shapefile: {SHAPES}",
    b"SQLite format 3": f"a database, perhaps a GeoPackage: {SHAPES}",
    b"PAR1\x15": "a Parquet table; save it as CSV",
    b"\x93NUMPY": "a NumPy array; save it with numpy.savetxt",
    b"\x80\x04\x95": "a Python pickle; save the graph as GraphML, or the values as CSV",
    b"\x80\x05\x95": "a Python pickle; save the graph as GraphML, or the values as CSV",
    b"\x03": "a dBase table, perhaps part of a shapefile; save it as CSV for its values",
}


def name_of(source: Source) -> str:
    return "standard input" if source == "-" else os.fspath(source)


@contextmanager
def reading(source: Source, encoding: str | None = None) -> Iterator[str]:
    """The text of a file, or of standard input for "-". Errors raised inside get the file's name."""
    with located(name_of(source)):
        text = _decode(_read_bytes(source), encoding, name_of(source))
        yield text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def write_whole(target: Source, content: str | bytes) -> None:
    """Write through a temporary file beside the target, so that a failure leaves the old file as it was."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    if target == "-":
        sys.stdout.flush()
        while data:  # unbuffered, it may take only a part
            data = data[sys.stdout.buffer.write(data) :]
        return
    path = os.path.realpath(target)
    temporary = os.path.join(os.path.dirname(path), f".{os.getpid()}-{os.urandom(4).hex()}.part")
    try:
        if os.path.exists(target) and not os.path.isfile(target):  # a pipe or a device cannot be replaced
            with open(target, "wb") as stream:
                stream.write(data)
            return
        with open(temporary, "xb") as stream:
            stream.write(data)
        if os.path.exists(path):
            os.chmod(temporary, os.stat(path).st_mode)
        os.replace(temporary, path)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{os.fspath(target)}: cannot write: {error.strerror}") from None
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def make_folder(folder: Source) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"{os.fspath(folder)}: cannot make this folder: {error.strerror}") from None


def check_folder(folder: Source, for_calls: bool = False) -> None:
    """Refuse an output folder before the work starts. It is not made yet, so that a later refusal leaves none."""
    nearest = os.path.abspath(folder)
    while not os.path.lexists(nearest):
        nearest = os.path.dirname(nearest)
    if not (os.path.isdir(nearest) and os.access(nearest, os.W_OK)):
        raise InputError(f"{os.fspath(folder)}: cannot make this folder: {nearest} is no folder, or is read-only")
    names = os.listdir(folder) if for_calls and os.path.isdir(folder) else []
    if any(re.fullmatch(r"[0-9]{4,}\.(lp|cnf|smt2)", name) for name in names):
        raise InputError(f"{os.fspath(folder)}: it holds the calls of another run; remove them, or name another")


def check_target(target: Source | None, *inputs: Source | None) -> None:
    """Refuse an output path before the work starts, if it cannot be written or would overwrite an input."""
    if target is None or target == "-":
        return
    if os.path.isdir(target):
        raise InputError(f"{os.fspath(target)}: cannot write: it is a folder")
    if not os.path.exists(target) and not os.access(os.path.dirname(os.path.abspath(target)), os.W_OK):
        raise InputError(f"{os.fspath(target)}: cannot write: its folder is missing or read-only")
    if any(source and os.path.realpath(source) == os.path.realpath(target) for source in inputs):
        raise InputError(f"{os.fspath(target)}: this is an input file, and would be overwritten")


def line_at(text: str, position: int) -> str:
    line = text.count("\n", 0, position) + 1
    return f"line {line}"


def _read_bytes(source: Source) -> bytes:
    try:
        if source == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            limits.at_most(os.path.getsize(source), limits.FILE_BYTES, "bytes")
            with open(source, "rb") as stream:
                data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}") from None
    limits.at_most(len(data), limits.FILE_BYTES, "bytes or more")
    return data


def _decode(data: bytes, encoding: str | None, name: str) -> str:
    for mark, what in _BINARY.items():
        if data.startswith(mark):
            raise InputError(f"this is not a text file: it is {what}")
    encoding = next((codec for mark, codec in _MARKS if data.startswith(mark)), encoding)
    if encoding is None and 5 * data[:200].count(0) > len(data[:200]):
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    if encoding is None and (declared := _DECLARED.match(data)) and b"16" not in declared[1]:
        encoding = declared[1].decode()
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown text encoding {quote(encoding)}") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
    if encoding is None and data.decode("utf-8", "ignore").isascii():  # else it is damaged UTF-8, or another code page
        with suppress(UnicodeDecodeError):
            text = data.decode("cp1252")
            note(f"{name}: line {line} is not UTF-8, so the file was read as Windows-1252; see --text-encoding")
            return text
    raise InputError(f"line {line}: this is not {encoding or 'UTF-8'} text; name its encoding with --text-encoding")
