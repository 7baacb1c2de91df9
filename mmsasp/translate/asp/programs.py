"""Finds the shipped .lp files, and joins one with its includes into a single text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

from mmsasp.core.choices import ASP_CONNECTIVITY, LEFTOVERS, Choices
from mmsasp.core.errors import InputError
from mmsasp.translate.asp.facts import Instance

CONSTANTS = {"connectivity": ASP_CONNECTIVITY, "symmetry": ("on", "off"), "leftovers": LEFTOVERS}
"""The constants of the shipped programs, and the values that each can take."""
_INCLUDE = re.compile(
    r"""
      \#include \s* "(?P<file>[^"\n]+)" \s* \.
    | %\* .*? \*%               # comments and strings match too, so that an include within them does not
    | % [^\n]*
    | " (?: \\. | [^"\\\n] )* "
    """,
    re.VERBOSE | re.DOTALL,
)


def encodings_dir() -> Path:
    """The folder of the ASP programs that mmsasp runs."""
    package = Path(__file__).resolve().parents[2]
    installed = package / "encodings"
    return installed if installed.is_dir() else package.parent / "encodings"


def program(names: Iterable[str], choices: Choices, instance: Instance | None = None, is_final: bool = False) -> str:
    """Shipped programs as one text, with `choices` as the defaults of their constants.

    It holds just the parts, rules and notions that `instance` needs, and of each file's comments only the first line.
    If it `is_final`, it also lacks those that only serve a user's added rules, and must have both switches set.
    """
    needless = tuple(_needless(instance, is_final)) if instance else ()
    return _joined((*names, *(instance.files if instance else ())), needless, tuple(constants(choices).items()))


@cache
def _joined(names: tuple[str, ...], needless: tuple[str, ...], values: tuple[tuple[str, str], ...]) -> str:
    seen = {(encodings_dir() / "parts" / f"{part}.lp").resolve() for part in needless}
    text = "\n".join(inline_includes(encodings_dir() / name, seen, _abridged) for name in names)
    for constant, value in values:
        text = re.sub(rf"^#const {constant} = .*$", f"#const {constant} = {value}.", text, flags=re.MULTILINE)
    return "\n".join(filter(None, text.splitlines()))


def constants(choices: Choices) -> dict[str, str]:
    """Those that `choices` set, with their values."""
    symmetry = None if choices.symmetry is None else "on" if choices.symmetry else "off"
    values = {"connectivity": choices.connectivity, "symmetry": symmetry, "leftovers": choices.leftovers}
    return {constant: value for constant, value in values.items() if value}


def inline_includes(path: Path, seen: set[Path] | None = None, edit: Callable[[str], str] = str) -> str:
    """The text of a program, with each file that it includes written in once, and each put through `edit`."""
    seen = set() if seen is None else seen
    if path.resolve() in seen:
        return ""
    seen.add(path.resolve())
    try:
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None

    def written_out(found: re.Match[str]) -> str:
        if found["file"] is None:
            return found[0]
        included = inline_includes(path.parent / found["file"], seen, edit)
        ends_in_comment = "%" in included.rpartition("\n")[2]
        return included + "\n" * ends_in_comment

    return _INCLUDE.sub(written_out, edit(text))


def _needless(instance: Instance, is_final: bool) -> Iterator[str]:
    """Generated facts have no faults, and give their own line of goods."""
    yield from ("fault-checks", "line")
    if is_final:
        has_sums = any(not name.startswith("rules/") for name in instance.files)
        yield from ("seats", "own-rules", "own-notion" if has_sums else "notions")
    if instance.layout()[1] == 0:
        yield from ("large-numbers", "large-levels")
    if instance.chores:
        yield "leftovers"
    if len(instance.types) == 1 or len(instance.thresholds) > 1:  # no division has several agents of just one type
        yield "redundant"


def _abridged(text: str) -> str:
    title, *lines = text.splitlines()
    return "\n".join([title, *(line for line in lines if not line.startswith(("%", "_fault(")))])
