"""Each command's help: how it opens, and that its examples work."""

import io
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from cases import EXAMPLES

from mmsasp import cli

COMMANDS = [name for group in cli._COMMANDS.values() for name in group]
COMMANDS += [f"reduce {problem}" for problem in ("lexsat", "maximal-model", "partition")]
SLOW = re.compile(r"mmsasp (check-encoding|experiment|report|benchmark|worst-case cycle|draw)")
"""Examples that take about a second or more. They are only parsed."""


@pytest.fixture(autouse=True)
def terminal(monkeypatch, tmp_path):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(EXAMPLES)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_help_has_a_short_usage_a_purpose_and_no_bare_option(run, command):
    text = run(*command.split(), "--help").out
    assert re.match(rf"usage: mmsasp {command}\b.*\n\n[A-Z].*\.\n\nexamples:\n", text)
    assert max(map(len, text.splitlines())) <= 80
    assert not re.search(r"(?m)^  (-|[A-Z]+$)(\S| \S)*\n(?! {4})", text)
    usage, error = run(*command.split(), "--no-such-option").err.splitlines()
    assert usage == text.splitlines()[0]
    assert "error" in error


@pytest.mark.parametrize("command", COMMANDS)
def test_both_examples_work(run, monkeypatch, command):
    shown = run(*command.split(), "--help").out.split("\n\n")[2]
    _, first, second = re.split(r"\n  # .+\n", shown)
    for example in (first, second):
        assert f"mmsasp {command}" in example
        assert all((EXAMPLES / name).exists() for name in re.findall(r"examples/(\S+)", example))
        piped = ""
        for step in map(str.strip, re.split(r"\||&&", example)):
            program, *words = shlex.split(step)
            if SLOW.search(example):
                assert program != "mmsasp" or cli._parse(words).run
            elif program == "mmsasp":
                monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(piped.encode())))
                status, piped, err = run(*words)
                assert status == 0, err
            elif shutil.which(program):
                step = step.replace("$(mmsasp encodings)", run("encodings").out.strip())
                done = subprocess.run(step, shell=True, input=piped, capture_output=True, text=True)
                assert done.returncode == (30 if program == "clingo" else 0), done.stderr
                piped = done.stdout
            else:
                pytest.skip(f"{program} is not installed")


def test_the_overview_fits_and_its_first_command_works(run):
    text = run("--help").out
    assert max(map(len, text.splitlines())) <= 80
    assert run(*re.search(r"(?m)^  mmsasp (.*)", text)[1].split()).status == 0
