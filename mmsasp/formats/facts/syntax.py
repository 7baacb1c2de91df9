"""Walks through rules as clingo has parsed them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NoReturn

from clingo.ast import AST, ASTType

from mmsasp.model.errors import InputError

Signature = tuple[str, int]


def refuse(node: AST, cause: str) -> NoReturn:
    raise InputError(f"line {node.location.begin.line}: {cause}")


def nodes(node: AST) -> Iterator[AST]:
    yield node
    for key in node.child_keys:
        children = getattr(node, key)
        for child in [children] if isinstance(children, AST) else children or ():
            yield from nodes(child)


def atoms(node: AST) -> Iterator[AST]:
    """Each as a function term."""
    for atom in nodes(node):
        if atom.ast_type == ASTType.SymbolicAtom:
            yield atom.symbol.argument if atom.symbol.ast_type == ASTType.UnaryOperation else atom.symbol


def signature(atom: AST) -> Signature:
    return atom.name, len(atom.arguments)
