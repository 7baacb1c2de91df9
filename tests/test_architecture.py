"""The layout that docs/architecture.md describes: who may import whom, and who may say "no"."""

import ast
import re
from graphlib import TopologicalSorter

from cases import ROOT

import mmsasp

LAYERS = "core formats structure translate solvers checking strategies native api lab cli"
RANK = {part: rank for rank, part in enumerate([*LAYERS.split(), "__init__", "__main__"])}
PATHS = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "mmsasp").rglob("*.py")
}
TREES = {module: ast.parse(path.read_text()) for module, path in PATHS.items()}


def part_of(module):
    return (module + ".__init__").split(".")[1]


def imported_names(module):
    """Also those imported inside a function."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def imports(module):
    names = [name for name in imported_names(module) if name.startswith("mmsasp.")]
    return {name if name in PATHS else name.rpartition(".")[0] for name in names}


def test_a_part_imports_only_from_earlier_ones():
    for module in PATHS:
        for other in imports(module):
            assert part_of(other) == part_of(module) or RANK[part_of(other)] < RANK[part_of(module)], (module, other)


def test_no_import_circle():
    assert len(list(TopologicalSorter({module: imports(module) for module in PATHS}).static_order())) == len(PATHS)


def test_the_checker_reaches_no_search():
    reached = [module for module in PATHS if part_of(module) == "checking"]
    for module in reached:
        reached += imports(module).difference(reached)
    assert not set(map(part_of, reached)) & {"structure", "solvers", "native"}


def test_only_oracles_and_provers_know_a_solver():
    for module in PATHS:
        if any(name.startswith(("clingo", "pysat")) for name in imported_names(module)):
            others = ("formats.facts.", "translate.asp.own_", "translate.asp.sorts", "checking.clausal")
            others += ("solvers.", "native.provers", "lab.worst_case.solver")
            assert module.removeprefix("mmsasp.").startswith(others), module


def test_only_exact_code_can_refute():
    strategies = ("fast", "guarantee", "share_search", "side_by_side", "second_opinion")
    for module, path in PATHS.items():
        if re.search(r"(?<!class )\bRefuted\(", path.read_text()):
            assert part_of(module) in ("structure", "solvers", "native") or ".worst_case." in module, module
            assert module.rpartition(".")[2] not in strategies, module
        if ".heuristics" in module:  # nor may it pass a refutation on; mypy holds it to its annotations
            assert not re.search(r"\b(Refuted|Verdict|Steps)\b", path.read_text()), module


def test_no_module_uses_the_private_names_of_another():
    foreign = {"_exit", "_current_frames", "_replace", "_asdict"}
    foreign |= {"_negative_number_matcher", "_actions", "_choices_actions", "_SubParsersAction"}  # argparse's
    foreign |= {"_format_args", "_positionals", "_optionals"}
    for module, tree in TREES.items():
        attributes = [node for node in ast.walk(tree) if isinstance(node, ast.Attribute)]
        own = {node.attr for node in attributes if getattr(node.value, "id", "") == "self"}
        own |= {node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)}
        used = {node.attr for node in attributes} - own
        used |= {name.rpartition(".")[2] for name in imported_names(module)}
        assert {name for name in used if re.match("_[^_]", name)} <= foreign, module


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs/python.md").read_text()
    for name in set(mmsasp.__all__) - {"__version__"}:
        assert getattr(mmsasp, name).__doc__
        assert f"`{name}`" in manual
