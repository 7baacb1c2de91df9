"""docs/reference.md has every public name, and the docstrings behind it describe every public attribute."""

import ast
import inspect
import re
from pkgutil import resolve_name

import pytest
from cases import ROOT

import mmsasp

PAGE = (ROOT / "docs/reference.md").read_text()
NAMES = " ".join(re.findall(r"<!-- docstrings: (.*?) -->", PAGE, re.DOTALL)).split()
CLASSES = [item for name in NAMES if inspect.isclass(item := resolve_name(f"mmsasp.{name}"))]
DESCRIBED_BY = {"Question": mmsasp.worst_case, "Report": mmsasp.report}
"""Classes whose fields are described by the function that makes them."""


def attributes(cls):
    """Each field, method and attribute that `__init__` sets, and whether it has a docstring of its own."""
    body = ast.parse(inspect.getsource(cls)).body[0].body
    constructor = next((node.body for node in body if getattr(node, "name", "") == "__init__"), [])
    for statements in (body, constructor):
        for node, following in zip(statements, [*statements[1:], None]):
            if isinstance(node, ast.FunctionDef):
                yield node.name, bool(ast.get_docstring(node))
            elif isinstance(node, ast.Assign | ast.AnnAssign):
                target = ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target)
                names = re.findall(r"\w+" if statements is body else r"self\.(\w+)", target)
                has_text = isinstance(following, ast.Expr) and isinstance(following.value, ast.Constant)
                yield from ((name, has_text) for name in names)


def test_every_public_name_is_listed():
    assert {name for name in NAMES if "." not in name} == set(dir(mmsasp)) - {"__version__"}
    assert [name for name in NAMES if f"`{name.rpartition('.')[2]}`" not in PAGE] == []


@pytest.mark.parametrize("cls", CLASSES, ids=lambda cls: cls.__name__)
def test_every_public_attribute_is_described(cls):
    """By its own docstring, or by an item "- `name`, `other`: ..." in that of its class, which help() shows."""
    described = set(re.findall(r"\w+", " ".join(re.findall(r"^ *- (`.*?`):", cls.__doc__, re.MULTILINE))))
    if maker := DESCRIBED_BY.get(cls.__name__):
        described |= set(re.findall(r"`(\w+)`", maker.__doc__))
    bare = {name for name, has_text in attributes(cls) if not has_text and not name.startswith("_")}
    assert bare - described == set()
