"""A user's own rules on assign/2, checked, and rewritten so that they hold in every world of the shipped programs.

Her predicates get a prefix, so that none can clash with ours, and the world as their first argument.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from os import PathLike
from typing import Any

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from mmsasp.core.errors import InputError, quote, suggest
from mmsasp.core.graph import Bundles, Graph
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.formats.facts.grounding import check_arithmetic, reworded
from mmsasp.formats.facts.instance import RULES, name_term
from mmsasp.formats.facts.program import in_one_spelling, safe_for_clingo
from mmsasp.formats.facts.syntax import ScopesApart, Signature, atoms, is_equation, of_type, refuse, sides, signature
from mmsasp.formats.files import Source, reading
from mmsasp.formats.scenario_json import labels
from mmsasp.translate.asp.programs import CONSTANTS
from mmsasp.translate.asp.sorts import UNEQUAL, check_agents, with_goods_numbered

_GIVEN = {("assign", 2), ("agent", 1), ("agent", 2), ("good", 1), ("good_name", 2), ("edge", 2), ("link", 2)}
_ABOUT_AGENTS = {("value", 3), ("threshold", 2), ("agent_name", 2), ("type", 1)}
_STATED_ELSEWHERE = {
    **dict.fromkeys(RULES, "in the scenario"),
    "share_parts/1": "by --parts",
    "notion/1": "by --require",
}
_MEANINGLESS = (ASTType.Program, ASTType.ShowSignature, ASTType.ShowTerm, ASTType.Defined, ASTType.Comment)
_ADJACENCY = {("edge", 2), ("link", 2)}
_VIEW = """\
% Your own rules. _World is a partition or the allocation.
_ruled.
_world(W) :- _bundle(W,_,_).
_own_assign(W,G,A) :- _in(W,G,A).
_own_agent(W,A) :- _bundle(W,A,_).
_own_agent(W,A,any) :- _bundle(W,A,_).
_own_good(W,G) :- _world(W), good(G)."""
_EDGES = """\
_own_edge(W,G,H) :- _world(W), _link(G,H).
_own_edge(W,G,H) :- _world(W), complete, good(G), good(H), G != H.
_own_link(W,G,H) :- _own_edge(W,G,H)."""


def load_rules(source: Source, scenario: Scenario, bundles: int) -> dict[str, Any]:
    """The fields of `Rules` that hold a user's own, for up to so many `bundles`. Raises InputError."""
    if not isinstance(source, str | PathLike):
        raise InputError(f"rules must be the path of an ASP file, not {quote(source)}; Scenario takes the other rules")
    with reading(source) as text:
        return {"own": _rewritten(text, scenario, bundles), "own_as_written": text}


def obeys(rewritten: str, graph: Graph, bundles: Bundles) -> bool:
    """Whether these bundles obey a user's own rules, as `load_rules` has rewritten them."""
    facts = [f"good(1..{graph.size}). _active(w). _bundle(w,1..{len(bundles)},any)."]
    facts += (
        ["complete."] if graph.complete else [f"_link({u + 1},{v + 1}; {v + 1},{u + 1})." for u, v in graph.edges()]
    )
    facts += [f"_in(w,{good + 1},{agent})." for agent, bundle in enumerate(bundles, 1) for good in bundle]
    control = clingo.Control(["--warn=none"])
    control.add("base", [], "\n".join([*facts, rewritten]))
    control.ground([("base", [])])
    return bool(control.solve().satisfiable)


def _rewritten(text: str, scenario: Scenario, bundles: int) -> str:
    statements, goods = _parsed(text), labels(scenario)
    constants = _Constants({each.name: each.value for each in statements if each.ast_type == ASTType.Definition})
    rules = [rule for each in statements if each.ast_type == ASTType.Rule for rule in constants(each).unpool()]
    rules = [ScopesApart(rule)(rule) for rule in rules]
    used = _check_predicates(rules)
    _check_unread(rules)
    check_agents(rules)
    rules = with_goods_numbered(rules, goods)
    for rule in rules:
        _check_constants(rule)
    if any(map(_computes, rules)):
        numbered_rules = [(rule.location.begin.line, str(rule)) for rule in rules]
        check_arithmetic([(1, _every_assignment(scenario, bundles, used)), *numbered_rules])
    lines = [_VIEW, *[_EDGES] * bool(used & _ADJACENCY)]
    if ("good_name", 2) in used:
        lines += [f"_own_good_name(W,{good},{name_term(name)}) :- _world(W)." for good, name in enumerate(goods, 1)]
    return "\n".join([*lines, *map(str, map(_InWorlds(), rules))])


def _parsed(text: str) -> list[AST]:
    statements: list[AST] = []
    messages: list[str] = []
    text = safe_for_clingo(in_one_spelling(text))
    try:
        ast.parse_string(text, statements.append, logger=lambda _, message: messages.append(message))
        control = clingo.Control(["--warn=none"], logger=lambda _, message: messages.append(message))
        control.add("base", [], text)
        control.ground([])  # this grounds nothing, but finds variables that nothing binds
    except RuntimeError as error:
        raise InputError(reworded((messages or [str(error)])[0])) from None
    for statement in statements:
        if statement.ast_type not in (ASTType.Rule, ASTType.Definition, *_MEANINGLESS):
            refuse(statement, "only rules and constraints can say which bundles exist")
        if "_World" in map(str, of_type(statement, ASTType.Variable)):
            refuse(statement, "the variable _World is mmsasp's own; give yours another name")
    return statements


def _derived(head: AST) -> Iterator[AST]:
    """The atoms of a head, without its conditions."""
    literals = [node.literal for node in of_type(head, ASTType.ConditionalLiteral)]
    for literal in literals if head.ast_type != ASTType.Literal else [head]:
        yield from atoms(literal)


def _check_predicates(rules: list[AST]) -> set[Signature]:
    """Returns the given ones that the rules use."""
    own, used = set(), set()
    for atom in (atom for rule in rules for atom in _derived(rule.head)):
        if signature(atom) in _GIVEN:
            refuse(atom, f"{atom.name}/{len(atom.arguments)} is given to the rules, which cannot derive it")
        own.add(signature(atom))
    for atom in (atom for rule in rules for atom in atoms(rule) if signature(atom) not in own):
        name = f"{atom.name}/{len(atom.arguments)}"
        if signature(atom) in _ABOUT_AGENTS:
            refuse(atom, f"{name} tells agents apart, and {UNEQUAL}")
        if signature(atom) not in _GIVEN:
            known = sorted(f"{predicate}/{arity}" for predicate, arity in _GIVEN)
            refuse(atom, f"nothing derives {name}{suggest(name, known) or '; the rules get ' + ', '.join(known)}")
        used.add(signature(atom))
    for node in (node for rule in rules for node in of_type(rule, ASTType.SymbolicAtom)):
        (atom,) = atoms(node)  # to clingo, -assign is a predicate of its own
        if node.symbol.ast_type == ASTType.UnaryOperation and signature(atom) in _GIVEN:
            refuse(atom, f"-{atom.name}/{len(atom.arguments)} never holds; write `not {atom.name}`")
    return used


def _check_unread(rules: list[AST]) -> None:
    """A fact like most_goods(3) is hers here, so the shipped files never see it. Only her own rules could read it."""
    derived = [atom for rule in rules for atom in _derived(rule.head)]
    reads = Counter(signature(atom) for rule in rules for atom in atoms(rule))
    reads.subtract(map(signature, derived))
    for atom in derived:
        predicate = f"{atom.name}/{len(atom.arguments)}"
        if predicate in _STATED_ELSEWHERE and not reads[signature(atom)]:
            refuse(atom, f"{predicate} does nothing here, as no rule reads it; state it {_STATED_ELSEWHERE[predicate]}")


def _check_constants(rule: AST) -> None:
    """To clingo, one that lacks its #const is larger than every number. The shipped #const would replace hers too."""
    for node in of_type(rule, ASTType.BodyAggregate, ASTType.HeadAggregate, ASTType.Aggregate):
        _check_bounds(guard.term for guard in (node.left_guard, node.right_guard) if guard is not None)
    for node in of_type(rule, ASTType.Comparison):
        if not is_equation(node):
            _check_bounds(sides(node), clingo.SymbolType.String)
    for node in of_type(rule, ASTType.SymbolicTerm):
        if str(node) in CONSTANTS:
            refuse(node, f"the constant {node} is mmsasp's own; give yours another name, or quotation marks")


def _check_bounds(bounds: Iterable[AST], *allowed: clingo.SymbolType) -> None:
    for bound in bounds:
        if bound.ast_type == ASTType.SymbolicTerm and bound.symbol.type not in (clingo.SymbolType.Number, *allowed):
            refuse(bound, f"the bound {bound} is no number; a constant needs its #const")


def _computes(rule: AST) -> bool:
    functions = {node.function for node in of_type(rule, ASTType.BodyAggregate, ASTType.HeadAggregate)}
    has_sum = ast.AggregateFunction.Sum in functions or ast.AggregateFunction.SumPlus in functions
    return has_sum or any(of_type(rule, ASTType.BinaryOperation, ASTType.UnaryOperation, ASTType.Interval))


def _every_assignment(scenario: Scenario, bundles: int, used: set[Signature]) -> str:
    """The given predicates, for a trial grounding."""
    facts = [f"good(1..{len(scenario.goods)}). agent(1..{bundles}). agent(1..{bundles},any)."]
    if used & _ADJACENCY:
        facts += [f"edge({u + 1},{v + 1}; {v + 1},{u + 1})." for u, v in numbered(scenario).graph.edges()]
    facts += [f"good_name({number},{name_term(name)})." for number, name in enumerate(labels(scenario), 1)]
    return " ".join([*facts, "link(G,H) :- edge(G,H). { assign(G,A) } :- good(G), agent(A)."])


class _Constants(ast.Transformer):
    """Puts in the values of #const."""

    def __init__(self, constants: dict[str, AST]) -> None:
        self._constants = constants

    def visit_SymbolicTerm(self, term: AST) -> AST:
        if str(term) not in self._constants:
            return term
        if str(term) in map(str, of_type(self._constants[str(term)], ASTType.SymbolicTerm)):
            refuse(term, f"the constant {term} is defined by itself")
        return self(self._constants[str(term)])


class _InWorlds(ast.Transformer):
    def visit_Rule(self, rule: AST) -> AST:
        """A fact holds in every world, and any other rule in those that allocate."""
        is_fact = not rule.body and rule.head.ast_type == ASTType.Literal and any(atoms(rule.head))
        guard = ast.Function(rule.location, "_world" if is_fact else "_active", [self._world(rule)], False)
        rule = rule.update(**self.visit_children(rule))
        return rule.update(body=[ast.Literal(rule.location, ast.Sign.NoSign, ast.SymbolicAtom(guard)), *rule.body])

    def visit_SymbolicAtom(self, atom: AST) -> AST:
        (term,) = atoms(atom)
        moved = term.update(name=f"_own_{term.name}", arguments=[self._world(term), *term.arguments])
        is_negated = atom.symbol.ast_type == ASTType.UnaryOperation
        return atom.update(symbol=atom.symbol.update(argument=moved) if is_negated else moved)

    def _world(self, beside: AST) -> AST:
        return ast.Variable(beside.location, "_World")
