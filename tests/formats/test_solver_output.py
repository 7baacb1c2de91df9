"""`decode` takes the last whole model, however it is printed, and never a part of one."""

import subprocess

import pytest
from cases import ROOT, needs

import mmsasp
from mmsasp import InputError

SCENARIO = mmsasp.load(ROOT / "tests/data/inputs/enumeration-ends-unsat/s.csv")
RIGHT = {"Ann": ["x"], "Bob": ["y"]}


@pytest.mark.parametrize(
    ("language", "command"),
    [
        pytest.param(language, command, marks=needs(command.split()[0]))
        for language, command in [
            ("lp", r"clingo --out-ifs=\n"),
            ("lp", r"clingo --out-ifs=\n -V0"),
            ("lp", "clingo --out-ifs=, 0"),
            ("lp", "clingo --outf=1"),
            ("cnf", "clasp --outf=2"),
            ("opb", "clasp --outf=2"),
        ]
    ],
)
def test_stock_solvers(language, command):
    text = mmsasp.encode(SCENARIO, language, thresholds=[2, 3])
    output = subprocess.run(command.split(), input=text, capture_output=True, text=True).stdout
    assert mmsasp.decode(SCENARIO, output).allocation == RIGHT


@pytest.mark.parametrize(
    "output",
    [
        (ROOT / "tests/data/inputs/enumeration-ends-unsat/solver.out").read_text(),
        "Answer: 1\nnumbered assign(1,1)\nassign(2,2)\nSATISFIABLE\nSolving...\nUNSATISFIABLE\n",
        "numbered assign(1,2)\nnumbered assign(1,1) assign(2,2)\nSATISFIABLE\n",
        "v -x1 x2 x3 -x4\nv x1 -x2\nv -x3 x4\ns SATISFIABLE\n",
        "numbered assign(1,1) assign(2,2)",
        'rich("Ann") assign(x,"Ann")\nassign(y,"Bob")\nSATISFIABLE\n',
    ],
)
def test_the_last_model_is_read_whole(output):
    assert mmsasp.decode(SCENARIO, output).allocation == RIGHT


@pytest.mark.parametrize(
    ("output", "message"),
    [
        ("Answer: 1\nnumbered\nassign(1,1)\n", "ends inside an answer"),
        ("numbered\n", "ends inside an answer"),
        ("Answer: 1\nnumbered\n", "ends inside an answer"),
        ("Answer: 1\nnumbered assign(1,1)", "ends inside an answer"),
        ("numbered\nassign(1,2)\nnumbered\nassign(1,1)\nSATISFIABLE\n", "several models"),
        ("Answer: 1\nnumbered\nConsequences: [1;1]\nSATISFIABLE\n", "consequences"),
        ("Answer: 1\nowner(x,ann)\nSATISFIABLE\n", "no atom assign/2"),
        ("v 1 -2 -3 4 0\nv 1 -2\n", "cut short"),
    ],
)
def test_a_part_of_a_model_is_refused(output, message):
    with pytest.raises(InputError, match=message):
        mmsasp.decode(SCENARIO, output)
