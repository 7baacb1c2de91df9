"""Does each tutorial as its reader would: from top to bottom, in one empty folder.

A fenced block is one of these, and any other fails the test:

- a file, if the line before it reads "Save ... as `NAME`:";
- `console`: commands, each with what it prints, as in test_docs.py;
- `python`: a cell, and then perhaps `text`: what that cell prints.

Numbers with a decimal point are measurements, and any other such number matches them. To remake the notebook from its
page, run `python tests/test_tutorials.py`. To remake a picture, do its tutorial and copy the file of that name.
"""

import json
import re
from typing import NamedTuple
from xml.etree import ElementTree

import pytest
from cases import ROOT
from test_docs import TUTORIALS, commands, run_in_shell, shows

NOTEBOOK = ROOT / "docs/tutorials/oracle-calls.ipynb"
FENCE = re.compile(r"^```(\w*)\n(.*?)^```\n", re.M | re.S)
PICTURE = re.compile(r"^!\[.*\]\((.*)\)\n", re.M)


class Block(NamedTuple):
    lead: str
    """The prose since the last block."""
    language: str
    text: str


def blocks(page):
    """The last block is empty, and carries the prose at the end."""
    pieces = [*FENCE.split(page.read_text(encoding="utf-8")), "", ""]
    return [Block(*pieces[start : start + 3]) for start in range(0, len(pieces), 3)]


def compare(output, shown, source):
    steady = [re.sub(r"\d+\.\d+", "0.0", text) for text in (output, shown)]
    assert shows(*steady), f"{source}\n{output}"


def run_cells(cells, folder):
    """What each cell prints. They share a process of their own, so that pyplot stays out of this one."""
    (folder / "cells.py").write_text('print(end="\\f")\n'.join(cells), encoding="utf-8")
    return run_in_shell("MPLBACKEND=agg python cells.py", folder).split("\f")


def labels(picture):
    """A picture's words and numbers. Its coordinates may change with the version of matplotlib."""
    return sorted("".join(text.itertext()) for text in ElementTree.parse(picture).iterfind(".//{*}text"))


@pytest.mark.parametrize("page", TUTORIALS, ids=lambda page: page.stem)
def test_tutorial(page, tmp_path):
    *steps, _ = blocks(page)
    cells = [block.text for block in steps if block.language == "python"]
    printed = iter(run_cells(cells, tmp_path) if cells else [])
    cell = output = ""
    for lead, language, text in steps:
        if saved := re.search(r"Save .* as `(.+)`:\s*\Z", lead):
            (tmp_path / saved[1]).write_text(text, encoding="utf-8")
        elif language == "console":
            assert not cells, "the cells have all run already, so a page cannot have commands between them"
            for command, shown in commands(text):
                status = 1 if "gets this question wrong" in shown else 0
                compare(run_in_shell(command, tmp_path, [status]), shown, command)
        elif language == "python":
            cell, output = text, next(printed)
        else:
            assert language == "text" and cell and not lead.strip(), f"nothing runs this block:\n{text}"
            compare(output, text, cell)
    for name in PICTURE.findall(page.read_text(encoding="utf-8")):
        assert labels(page.parent / name) == labels(tmp_path / name) != [], f"copy {tmp_path / name} to {page.parent}"


def notebook():
    """The page's prose and cells. Its outputs and its picture are left out, since running the cells gives them."""
    cells = []
    for lead, language, text in blocks(NOTEBOOK.with_suffix(".md")):
        if prose := PICTURE.sub("", lead).strip():
            cells.append({"cell_type": "markdown", "source": prose.splitlines(keepends=True)})
        if language == "python":
            source = text.strip().splitlines(keepends=True)
            cells.append({"cell_type": "code", "execution_count": None, "outputs": [], "source": source})
    return {
        "cells": [cell | {"id": f"cell-{number}", "metadata": {}} for number, cell in enumerate(cells, 1)],
        "metadata": {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    }


def test_the_notebook_is_its_page():
    advice = "edit the page, and remake the notebook with: python tests/test_tutorials.py"
    assert json.loads(NOTEBOOK.read_text(encoding="utf-8")) == notebook(), advice


if __name__ == "__main__":
    NOTEBOOK.write_text(json.dumps(notebook(), ensure_ascii=False, indent=1, sort_keys=True) + "\n", encoding="utf-8")
