"""A user's own rules on assign/2, checked, and rewritten so that they hold in every world of the shipped programs.

Her predicates get a prefix, so that none can clash with ours, and the world as their first argument. The rules define
the shares, so they must treat all agents alike. They do if an agent is only ever a variable that is passed on, counted,
or compared with another by = or !=, and so any other use of one is refused.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from os import PathLike
from typing import Any, NoReturn

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from mmsasp.formats.facts.grounding import reworded
from mmsasp.formats.facts.instance import name_term
from mmsasp.formats.facts.program import safe_for_clingo
from mmsasp.formats.files import Source, reading
from mmsasp.formats.scenario_json import labels
from mmsasp.model.errors import InputError, note, quote, suggest
from mmsasp.model.scenario import Scenario

_Signature = tuple[str, int]
_GIVEN = {("assign", 2), ("agent", 1), ("agent", 2), ("good", 1), ("good_name", 2), ("edge", 2), ("link", 2)}
_ABOUT_AGENTS = {("value", 3), ("threshold", 2), ("agent_name", 2), ("type", 1)}
_MEANINGLESS = (ASTType.Program, ASTType.ShowSignature, ASTType.ShowTerm, ASTType.Defined, ASTType.Comment)
_UNEQUAL = "the rules must treat all agents alike, since they define the shares"
_VIEW = """\
% Your own rules. _World is a partition or the allocation.
untidy(W) :- bundle(W,_,_).
own_assign(W,G,A) :- in(W,G,A).
own_agent(W,A) :- bundle(W,A,_).
own_agent(W,A,any) :- bundle(W,A,_).
ruled(W) :- bundle(W,_,_).
own_good(W,G) :- ruled(W), good(G)."""
_EDGES = """\
own_edge(W,G,H) :- ruled(W), link(G,H), G < H.
own_edge(W,G,H) :- ruled(W), complete, good(G), good(H), G < H.
own_link(W,G,H; W,H,G) :- own_edge(W,G,H)."""


def load_rules(source: Source, scenario: Scenario) -> dict[str, Any]:
    """The fields of `Rules` that hold a user's own. Raises InputError."""
    if not isinstance(source, str | PathLike):
        raise InputError(f"rules must be the path of an ASP file, not {quote(source)}; Scenario takes the other rules")
    with reading(source) as text:
        return {"own": _rewritten(text, labels(scenario)), "own_as_written": text}


def _rewritten(text: str, goods: Sequence[str | int]) -> str:
    statements = _parsed(text)
    constants = {each.name: each.value for each in statements if each.ast_type == ASTType.Definition}
    rules = [rule for each in statements if each.ast_type == ASTType.Rule for rule in each.unpool()]
    used = _check_predicates(rules)
    numbers = {good: number for number, good in enumerate(goods, 1) if isinstance(good, str)}
    rules = list(map(_Constants(constants, {} if ("good_name", 2) in used else numbers, numbers), rules))
    _check_agents(rules)
    _check_goods(rules, goods)
    lines = [_VIEW, *[_EDGES] * bool(used & {("edge", 2), ("link", 2)})]
    if ("good_name", 2) in used:
        lines += [f"own_good_name(W,{number},{name_term(name)}) :- ruled(W)." for number, name in enumerate(goods, 1)]
    return "\n".join([*lines, *map(str, map(_InWorlds(), rules))])


def _parsed(text: str) -> list[AST]:
    statements: list[AST] = []
    messages: list[str] = []
    text = safe_for_clingo(text)
    try:
        ast.parse_string(text, statements.append, logger=lambda _, message: messages.append(message))
        control = clingo.Control(["--warn=none"], logger=lambda _, message: messages.append(message))
        control.add("base", [], text)
        control.ground([])  # this grounds nothing, but finds variables that nothing binds
    except RuntimeError as error:
        raise InputError(reworded((messages or [str(error)])[0])) from None
    for statement in statements:
        if statement.ast_type not in (ASTType.Rule, ASTType.Definition, *_MEANINGLESS):
            _refuse(statement, "only rules and constraints can say which bundles exist")
    return statements


def _refuse(node: AST, cause: str) -> NoReturn:
    raise InputError(f"line {node.location.begin.line}: {cause}")


def _nodes(node: AST) -> Iterator[AST]:
    yield node
    for key in node.child_keys:
        children = getattr(node, key)
        for child in [children] if isinstance(children, AST) else children or ():
            yield from _nodes(child)


def _atoms(node: AST) -> Iterator[AST]:
    """Each as a function term."""
    for atom in _nodes(node):
        if atom.ast_type == ASTType.SymbolicAtom:
            yield atom.symbol.argument if atom.symbol.ast_type == ASTType.UnaryOperation else atom.symbol


def _signature(atom: AST) -> _Signature:
    return atom.name, len(atom.arguments)


def _derived(head: AST) -> Iterator[AST]:
    """The atoms of a head, without its conditions."""
    literals = [node.literal for node in _nodes(head) if node.ast_type == ASTType.ConditionalLiteral]
    for literal in literals if head.ast_type != ASTType.Literal else [head]:
        yield from _atoms(literal)


def _check_predicates(rules: list[AST]) -> set[_Signature]:
    """Returns the given ones that the rules use."""
    own, used = set(), set()
    for atom in (atom for rule in rules for atom in _derived(rule.head)):
        if _signature(atom) in _GIVEN:
            _refuse(atom, f"{atom.name}/{len(atom.arguments)} is given to the rules, which cannot derive it")
        own.add(_signature(atom))
    for atom in (atom for rule in rules for atom in _atoms(rule) if _signature(atom) not in own):
        name = f"{atom.name}/{len(atom.arguments)}"
        if _signature(atom) in _ABOUT_AGENTS:
            _refuse(atom, f"{name} tells agents apart, and {_UNEQUAL}")
        if _signature(atom) not in _GIVEN:
            known = sorted(f"{predicate}/{arity}" for predicate, arity in _GIVEN)
            _refuse(atom, f"nothing derives {name}{suggest(name, known) or '; the rules get ' + ', '.join(known)}")
        used.add(_signature(atom))
    return used


def _check_agents(rules: list[AST]) -> None:
    places = {(("assign", 2), 1), (("agent", 1), 0), (("agent", 2), 0)}  # the arguments that hold agents

    def agents_in(rule: AST) -> set[str]:
        held = [
            term
            for atom in _atoms(rule)
            for index, term in enumerate(atom.arguments)
            if (_signature(atom), index) in places
        ]
        for term in held:
            if term.ast_type != ASTType.Variable:
                _refuse(term, f"{quote(str(term))} names one agent, and {_UNEQUAL}; see `forbidden` and `required`")
        return {term.name for term in held} - {"_"}

    known = 0
    while known < len(places):
        known = len(places)
        for rule in rules:
            agents = agents_in(rule)
            for atom in _atoms(rule):
                places |= {
                    (_signature(atom), index) for index, term in enumerate(atom.arguments) if str(term) in agents
                }
    for (name, arity), index in places:
        if (name, arity) in _GIVEN and index != (1 if name == "assign" else 0 if name == "agent" else None):
            raise InputError(f"argument {index + 1} of {name}/{arity} is no agent, but a rule puts one there")
    for rule in rules:
        _check_uses(rule, agents_in(rule))


def _check_uses(rule: AST, agents: set[str]) -> None:
    """Count the harmless uses of each variable for an agent. There may be no others."""
    harmless = [term for atom in _atoms(rule) for term in atom.arguments]
    variables = [node.name for node in _nodes(rule) if node.ast_type == ASTType.Variable]
    for node in _nodes(rule):
        if node.ast_type == ASTType.Comparison:
            sides = [node.term, *(guard.term for guard in node.guards)]
            equations = (ast.ComparisonOperator.Equal, ast.ComparisonOperator.NotEqual)
            if all(guard.comparison in equations for guard in node.guards) and set(map(str, sides)) <= agents:
                harmless += sides
        elif node.ast_type in (ASTType.BodyAggregate, ASTType.HeadAggregate):
            weighs = node.function != ast.AggregateFunction.Count
            harmless += [term for element in node.elements for term in list(element.terms)[weighs:]]
    for agent in agents:
        if variables.count(agent) > list(map(str, harmless)).count(agent):
            _refuse(rule, f"{agent} is an agent, and {_UNEQUAL}; compare it only with another, by = or !=")
    for atom in _atoms(rule):
        if _signature(atom) == ("agent", 2):
            kind = atom.arguments[1]
            if kind.ast_type != ASTType.Variable or (kind.name != "_" and variables.count(kind.name) > 1):
                _refuse(atom, f"a type tells agents apart, and {_UNEQUAL}")


def _check_goods(rules: list[AST], goods: Sequence[str | int]) -> None:
    for atom in (atom for rule in rules for atom in _atoms(rule) if _signature(atom) == ("assign", 2)):
        if (good := atom.arguments[0]).ast_type == ASTType.SymbolicTerm:
            if good.symbol.type != clingo.SymbolType.Number:
                _refuse(good, f"unknown good {good}{suggest(str(good).strip(chr(34)), goods)}")
            if not 1 <= good.symbol.number <= len(goods):
                _refuse(good, f"goods are numbered from 1 to {len(goods)} here; good_name(G,{good}) finds one by name")
    if any(isinstance(good, int) and good != number for number, good in enumerate(goods, 1)):
        note("in your rules, a number stands for a good's place in the scenario, from 1; good_name/2 has the names")


class _Constants(ast.Transformer):
    """Puts in the values of #const, and the goods' numbers: `anywhere`, and `assigned` as the good of assign/2."""

    def __init__(self, constants: dict[str, AST], anywhere: dict[str, int], assigned: dict[str, int]) -> None:
        self._constants, self._numbers, self._assigned = constants, anywhere, assigned

    def visit_SymbolicTerm(self, term: AST) -> AST:
        if str(term) in self._constants:
            if any(str(node) == str(term) for node in _nodes(self._constants[str(term)])):
                _refuse(term, f"the constant {term} is defined by itself")
            return self(self._constants[str(term)])
        name = term.symbol.string if term.symbol.type == clingo.SymbolType.String else str(term)
        is_name = term.symbol.type != clingo.SymbolType.Number and name in self._numbers
        return term.update(symbol=clingo.Number(self._numbers[name])) if is_name else term

    def visit_Function(self, term: AST) -> AST:
        arguments = list(map(self, term.arguments))
        if _signature(term) == ("assign", 2):
            arguments[0] = _Constants(self._constants, self._assigned, self._assigned)(arguments[0])
        return term.update(arguments=arguments)


class _InWorlds(ast.Transformer):
    def visit_Rule(self, rule: AST) -> AST:
        """A fact holds in every world, and any other rule in those that allocate."""
        is_fact = not rule.body and rule.head.ast_type == ASTType.Literal and any(_atoms(rule.head))
        guard = ast.Function(rule.location, "ruled" if is_fact else "active", [self._world(rule)], False)
        rule = rule.update(**self.visit_children(rule))
        return rule.update(body=[ast.Literal(rule.location, ast.Sign.NoSign, ast.SymbolicAtom(guard)), *rule.body])

    def visit_SymbolicAtom(self, atom: AST) -> AST:
        (term,) = _atoms(atom)
        moved = term.update(name=f"own_{term.name}", arguments=[self._world(term), *term.arguments])
        is_negated = atom.symbol.ast_type == ASTType.UnaryOperation
        return atom.update(symbol=atom.symbol.update(argument=moved) if is_negated else moved)

    def _world(self, beside: AST) -> AST:
        return ast.Variable(beside.location, "_World")
