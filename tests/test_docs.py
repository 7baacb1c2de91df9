"""Runs the examples in the README, the manual and the docstrings."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from importlib import import_module

import pytest
from cases import ROOT

import mmsasp

TUTORIALS = sorted((ROOT / "docs/tutorials").glob("*.md"))  # test_tutorials.py runs these
PAGES = [ROOT / "README.md", ROOT / "encodings/README.md", *sorted({*(ROOT / "docs").rglob("*.md")} - {*TUTORIALS})]
# What a command that went well may say on standard error.
REMARK = re.compile(r"mmsasp: read |mmsasp: \d+ of \d+ runs done|Matplotlib is building the font cache")


def blocks(language):
    for page in PAGES:
        for number, text in enumerate(re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S), 1):
            yield pytest.param(text, id=f"{page.stem}-{number}")


def commands(session):
    """Each command of a terminal session, with the lines under it."""
    return re.findall(r"^\$ (.*)\n((?:[^$].*\n|\n)*?)(?=\$ |\Z)", session, re.M)


def run_in_shell(command, folder, statuses=(0, 10, 20, 30)):
    """All that a command prints. It must end with one of the statuses, and complain of nothing."""
    environment = os.environ | {"PATH": os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]}
    ran = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True)
    complaints = [line for line in ran.stderr.splitlines() if not REMARK.match(line)]
    assert ran.returncode in statuses and not complaints, f"{command}\n{ran.stderr}{ran.stdout}"
    return ran.stderr + ran.stdout


def shows(output, shown):
    """Whether the lines that a page shows appear in the output, in order; ... stands for anything."""
    return bool(re.search(".*".join(re.escape(part.strip()) for part in shown.split("...")), output, re.S))


@pytest.fixture
def clone(tmp_path):
    for name in ("examples", "encodings"):
        shutil.copytree(ROOT / name, tmp_path / name)
    return tmp_path


@pytest.mark.parametrize("session", list(blocks("console")))
def test_terminal_sessions(session, clone):
    for program in ("clingo", "cadical"):
        if re.search(rf"[$|] {program} ", session) and not shutil.which(program):
            pytest.skip(f"not installed: {program} (Debian: gringo, clasp, cadical)")
    for command, shown in commands(session):
        output = run_in_shell(command, clone)
        assert shows(output, shown), f"{command}\n{output}"


@pytest.mark.parametrize("page", [page for page in PAGES if ">>>" in page.read_text()], ids=lambda page: page.stem)
def test_python_sessions(page):
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("module", ["", ".core.exact", ".core.scenario", ".lab.experiments.generators"])
def test_docstrings(module):
    outcome = doctest.testmod(import_module(f"mmsasp{module}"))
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("text", list(blocks("json")))
def test_scenario_files(text, write):
    assert mmsasp.solve(mmsasp.load(write(text))).status == "found"


@pytest.mark.parametrize("text", list(blocks("toml")))
def test_specs(text, write, clone, run):
    ran = run("experiment", write(text), "-o", clone / "out")
    assert (ran.status, ran.out.partition(". ")[0]) == (0, "20 runs: 4 none, 16 found")


def test_links_lead_somewhere():
    for page in PAGES + TUTORIALS:
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / (name or page.name)
            assert target.exists(), f"{page.name}: {name}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", words).replace(" ", "-") for words in headings], page.name
