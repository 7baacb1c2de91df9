"""A user's own rules on bundles, rewritten so that they hold in every division: the partitions and the allocation."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from clingo import ast
from clingo.ast import AST, ASTType

from mmsasp.core.constraint import Constraint, Digits, Setting, SomeBundles
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.formats.facts.grounding import has_answer_set
from mmsasp.formats.facts.instance import RULES, name_term
from mmsasp.formats.facts.syntax import Signature, atoms, called, of_type, refuse, signature
from mmsasp.formats.scenario_json import labels
from mmsasp.translate.asp.own_files import Renaming, check_numbers, check_unread, derived, given_to, rules_in
from mmsasp.translate.asp.sorts import UNEQUAL, check_agents, with_goods_numbered

_GIVEN = {("assign", 2), ("agent", 1), ("agent", 2), ("good", 1), ("good_name", 2), ("edge", 2), ("link", 2)}
_WITHHELD = dict.fromkeys(
    [("value", 3), ("threshold", 2), ("agent_name", 2), ("type", 1)], f"tells agents apart, and {UNEQUAL}"
)
_STATED_ELSEWHERE = {
    **dict.fromkeys(RULES, "state it in the scenario"),
    "share_parts/1": "state it by --parts",
    "notion/1": "state it by --require",
}
_ADJACENCY = {("edge", 2), ("link", 2)}
_VIEW = """\
% Your own rules. _World names a division of the goods: a partition, or the allocation.
_ruled.
_division(W) :- _bundle(W,_,_).
_own_assign(W,G,A) :- _in(W,G,A).
_own_agent(W,A) :- _bundle(W,A,_).
_own_agent(W,A,any) :- _bundle(W,A,_).
_own_good(W,G) :- _division(W), good(G)."""
_EDGES = """\
_own_edge(W,G,H) :- _division(W), _link(G,H).
_own_edge(W,G,H) :- _division(W), complete, good(G), good(H), G != H.
_own_link(W,G,H) :- _own_edge(W,G,H)."""


@dataclass(frozen=True)
class OwnRules(Constraint):
    """`program` is the `text` of the file at `path`, rewritten. It treats all agents alike."""

    path: str
    program: str
    text: str
    name = "rules on bundles"

    @classmethod
    def read(cls, path: str, text: str, scenario: Scenario, bundles: int) -> OwnRules:
        """For up to so many `bundles`. Raises InputError."""
        rules, goods = rules_in(text), labels(scenario)
        for atom in derived(rules):
            if signature(atom) in _GIVEN:
                refuse(atom, f"{called(atom)} is given to the rules, which cannot derive it")
        used = given_to(rules, _GIVEN, _WITHHELD)
        check_unread(rules, _STATED_ELSEWHERE)
        check_agents(rules, _GIVEN)
        _check_no_types(rules)
        rules = with_goods_numbered(rules, goods, _GIVEN)
        check_numbers(rules, _given_facts(scenario, bundles, used), len(goods), bundles)
        lines = [_VIEW, *[_EDGES] * bool(used & _ADJACENCY)]
        if ("good_name", 2) in used:
            lines += [f"_own_good_name(W,{g},{name_term(name)}) :- _division(W)." for g, name in enumerate(goods, 1)]
        return cls(path, "\n".join([*lines, *map(_in_every_division, rules)]), text)

    def fault(self, setting: Setting, bundles: SomeBundles) -> str | None:
        graph = setting.graph
        facts = [f"good(1..{graph.size}). _active(w). _bundle(w,1..{len(bundles)},any)."]
        if graph.complete:
            facts.append("complete.")
        else:
            facts += [f"_link({u + 1},{v + 1}; {v + 1},{u + 1})." for u, v in graph.edges()]
        facts += [f"_in(w,{good + 1},{agent})." for agent, bundle in enumerate(bundles, 1) for good in bundle]
        obeys = has_answer_set("\n".join([*facts, self.program]))
        return None if obeys else f"the bundles break the rules in {self.path}"

    def facts(self, setting: Setting, key: int, digits: Digits) -> list[str]:
        return [self.program]

    def mark(self, agent: int) -> Hashable:
        return None


def _check_no_types(rules: list[AST]) -> None:
    """In a share's partition all agents have one type, so the second argument of agent/2 must not matter."""
    for rule in rules:
        variables = [node.name for node in of_type(rule, ASTType.Variable)]
        for kind in (atom.arguments[1] for atom in atoms(rule) if signature(atom) == ("agent", 2)):
            if kind.ast_type != ASTType.Variable or (kind.name != "_" and variables.count(kind.name) > 1):
                refuse(kind, f"a type tells agents apart, and {UNEQUAL}")


def _given_facts(scenario: Scenario, bundles: int, used: set[Signature]) -> Iterator[str]:
    yield f"good(1..{len(scenario.goods)}). agent(1..{bundles}). agent(1..{bundles},any). link(G,H) :- edge(G,H)."
    if used & _ADJACENCY:
        yield from (f"edge({u + 1},{v + 1}; {v + 1},{u + 1})." for u, v in numbered(scenario).graph.edges())
    yield from (f"good_name({number},{name_term(name)})." for number, name in enumerate(labels(scenario), 1))


def _in_every_division(rule: AST) -> str:
    """A fact holds in every division, and any other rule in those that allocate."""
    is_fact = not rule.body and rule.head.ast_type == ASTType.Literal and any(atoms(rule.head))
    place = rule.location
    guard = ast.Function(place, "_division" if is_fact else "_active", [ast.Variable(place, "_World")], False)
    rule = Renaming("_own_", "_World")(rule)
    return str(rule.update(body=[ast.Literal(place, ast.Sign.NoSign, ast.SymbolicAtom(guard)), *rule.body]))
