"""Imports flow one way, as docs/architecture.md lays out."""

import ast

from cases import ROOT

import mmsasp

LAYERS = [
    "version errors limits exact deadline graph elimination query choices scenario result summary",
    "verification",
    "asp cnf search",
    "formats",
    "oracles",
    "strategies",
    "solving exporting decoding certificates reductions pictures",
    "experiments",
    "cli __init__ __main__",
]
RANK = {part: rank for rank, parts in enumerate(LAYERS) for part in parts.split()}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


def test_no_part_imports_from_a_later_one():
    for path in (ROOT / "mmsasp").rglob("*.py"):
        part = path.relative_to(ROOT / "mmsasp").parts[0].removesuffix(".py")
        for top, *rest in imports(path):
            assert top != "mmsasp" or RANK[rest[0]] <= RANK[part], f"{path} imports {rest}"
            assert top not in ("clingo", "pysat") or path.name in ("asp.py", "sat.py", "writing.py"), path


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs/python.md").read_text()
    for name in set(mmsasp.__all__) - {"__version__"}:
        assert getattr(mmsasp, name).__doc__
        assert f"`{name}`" in manual
