"""Finds the shipped .lp files, and joins one with its includes into a single text."""

from __future__ import annotations

import re
from pathlib import Path

from mmsasp.model.choices import ASP_CONNECTIVITY, LEFTOVERS, Choices
from mmsasp.model.errors import InputError

CONSTANTS = {"connectivity": ASP_CONNECTIVITY, "symmetry": ("on", "off"), "leftovers": LEFTOVERS}
"""The constants of the shipped programs, and the values that each can take."""
_INCLUDE = re.compile(r'^[ \t]*#include\s*"([^"\n]+)"\s*\.', re.MULTILINE)


def encodings_dir() -> Path:
    """The folder of the ASP programs that mmsasp runs."""
    package = Path(__file__).resolve().parent.parent
    installed = package / "encodings"
    return installed if installed.is_dir() else package.parent / "encodings"


def program(name: str, choices: Choices) -> str:
    """The text of a shipped program, complete in itself, with `choices` as the defaults of its constants."""
    text = inline_includes(encodings_dir() / name)
    constants = {
        "connectivity": choices.connectivity or "reach",
        "symmetry": "on" if choices.symmetry else "off",
        "leftovers": choices.leftovers,
    }
    for constant, value in constants.items():
        text = re.sub(rf"^#const {constant} = .*$", f"#const {constant} = {value}.", text, flags=re.MULTILINE)
    return text


def inline_includes(path: Path, seen: set[Path] | None = None) -> str:
    """The text of a program, with each file that it includes written in once."""
    seen = set() if seen is None else seen
    if path.resolve() in seen:
        return ""
    seen.add(path.resolve())
    try:
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None
    return _INCLUDE.sub(lambda found: inline_includes(path.parent / found[1], seen), text)
