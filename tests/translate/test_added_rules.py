"""A researcher adds her own rules and predicates to a program, and a stock clingo still gives the definition's answer.

Set MMSASP_CLINGO to the command of another clingo to run these tests on that one, and MMSASP_SEEDS for more seeds.
"""

import json
import os
import re
import shlex
from itertools import product
from random import Random

import pytest
from all_owners import NOTIONS, Case, random_case, worth
from cases import ROOT, SIGNS, needs, seeds, stock

import mmsasp

CLINGO = shlex.split(os.environ.get("MMSASP_CLINGO", "clingo"))
SEEDS = seeds(30)
ENCODINGS = mmsasp.encodings_dir()
SHIPPED = [path for path in ENCODINGS.rglob("*.lp") if path.parent.name != "basic"]
RULE_FILES = ["most-goods", "conflicts", "categories", "forbidden", "required"]
pytestmark = needs(CLINGO[0])


def signatures(paths):
    """Of the atoms in these programs."""
    from clingo import ast

    from mmsasp.formats.facts.syntax import atoms, signature

    statements = []
    for path in paths:
        ast.parse_string(re.sub(r"#include .*", "", path.read_text()), statements.append)
    return {signature(atom) for statement in statements for each in statement.unpool() for atom in atoms(each)}


def documented():
    """The predicates in the manual's list."""
    section = (ROOT / "docs/encodings.md").read_text().split("### The documented predicates")[1].split("\n#")[0]
    cells = " ".join(re.findall(r"^\| (.*?) \|", section, re.MULTILINE))
    return {(name, len(re.findall(r"\w+", inner))) for name, inner in re.findall(r"`(\w+)(\([\w,]*\))?`", cells)}


OURS = signatures(SHIPPED)
CLASHING = sorted({(name[1:], arity) for name, arity in OURS if name.startswith("_")} - documented())


def test_every_predicate_is_documented_or_starts_with_an_underscore():
    assert {(name, arity) for name, arity in OURS if not name.startswith("_")} <= documented()
    assert {("large", 0), ("taken", 2), ("active", 1)} <= set(CLASHING)


def rules_on_the_allocation(rng, goods, agents):
    """Each with its meaning on a tuple of bundles, in which goods and agents are numbered from 0."""
    g, h, a, b, k = rng.randrange(goods), rng.randrange(goods), rng.randrange(agents), rng.randrange(agents), goods // 2
    return {
        f":- assign({g + 1},{a + 1}).": lambda x: g not in x[a],
        f":- not assign({g + 1},{agents}).": lambda x: g in x[-1],
        f"assign({g + 1},{a + 1}).": lambda x: g in x[a],
        f"assign({g + 1},A) :- assign({h + 1},A).": lambda x: all(g in bundle or h not in bundle for bundle in x),
        f":- assign({g + 1},A).": lambda x: not any(g in bundle for bundle in x),
        f":- assign({g + 1},A), assign({h + 1},B), A < B.": lambda x: (
            not any(g in x[one] and h in x[other] for one in range(agents) for other in range(one + 1, agents))
        ),
        f":- agent(A,_), {k + 1} {{ assign(G,A) }}.": lambda x: max(map(len, x)) <= k,
        f":- #sum {{ 1,G : assign(G,{a + 1}) ; -1,G : assign(G,{b + 1}) }} < 0.": lambda x: len(x[a]) >= len(x[b]),
        f"idle :- 0 {{ assign(G,{a + 1}) }} 0. :- not idle.": lambda x: not x[a],
        f":- {goods} {{ assign(G,A) }}.": lambda x: sum(map(len, x)) < goods,
    }


def rules_on_bundles(rng, goods):
    g, h, k = rng.randrange(goods), rng.randrange(goods), rng.randint(1, goods)
    return {
        f":- bundle(W,A,_), #count {{ G : in(W,G,A) }} = {k}.": lambda bundle: len(bundle) != k,
        f":- in(W,{g + 1},A). untidy(W) :- bundle(W,_,_).": lambda bundle: g not in bundle,
        f":- in(W,{g + 1},A), not in(W,{h + 1},A).": lambda bundle: g not in bundle or h in bundle,
        f"in(W,{h + 1},A) :- in(W,{g + 1},A).": lambda bundle: g not in bundle or h in bundle,
        ":- bundle(W,A,_), 0 { in(W,G,A) } 0.": bool,
    }


def clashes(rng):
    """Facts with the names of our own predicates, and constraints that fail if we derive any others."""
    lines = []
    for name, arity in rng.sample(CLASHING, 25):
        arguments = [rng.choice(["1", "2", "allocation"]) for _ in range(arity)]
        fact, pattern = (f"{name}({','.join(terms)})" for terms in (arguments, "ABCDE"[:arity]))
        lines.append(f"{fact}. :- 2 {{ {pattern} }}.")
    return " ".join(lines)


class Ruled(Case):
    """A seeded case with `notions`, and with `added` rules, which `admits` and `is_bundle` mean."""

    def __init__(self, seed, is_exported):
        rng = Random(f"{seed} {is_exported}")
        words = rng.sample(["most_goods", "conflicts", "categories", "forbidden", "required", "parts"], seed % 3 // 2)
        case = random_case(seed, words, SIGNS[seed % 5 % 3], large=is_exported and seed % 4 == 3)
        scale = 2**31 // 200 if seed % 4 == 3 and not is_exported else 1  # typed values need digits, but fit 32 bits
        kinds = [[int(3 * value) * scale for value in row] for row in case.rows[: rng.randint(1, 2)]]
        vars(self).update(vars(case), rows=[rng.choice(kinds) for _ in case.rows])
        self.notions = rng.sample([notion for notion in NOTIONS if notion not in ("mms", "pareto")], seed % 7 // 5)
        goods, agents = len(self.graph), len(self.rows)
        self.narrowing = dict(rng.sample(list(rules_on_the_allocation(rng, goods, agents).items()), rng.randint(1, 2)))
        self.on_bundles = dict(rng.sample(list(rules_on_bundles(rng, goods).items()), seed % 2))
        self.added = "\n".join([*self.narrowing, *self.on_bundles, clashes(rng)])

    def is_bundle(self, bundle):
        return super().is_bundle(bundle) and all(holds(bundle) for holds in self.on_bundles.values())

    def admitted(self, needs=None):
        """The allocations that the added rules admit; with `needs`, those that also meet these and the notions."""
        found = [x for x in self.allocations if all(holds(x) for holds in self.narrowing.values())]
        if needs is None:
            return found
        fair = (x for x in found if all(self.holds(notion, x) for notion in self.notions))
        return {x for x in fair if all(value >= need for value, need in zip(self.allocations[x], needs))}

    def facts(self):
        """As a user would type them."""
        lines = [f"good(1..{len(self.graph)}).", *(f"edge({u + 1},{v + 1})." for u, v in self.graph.edges)]
        for agent, row in enumerate(self.rows, 1):
            kind = self.rows.index(row)
            lines += [f"agent({agent},{kind}).", *(f"value({kind},{g},{value})." for g, value in enumerate(row, 1))]
        lines += ["chores."] * self.chores + [f"share_parts({self.parts})."] * bool(self.parts)
        lines += [f"most_goods({self.rules['most_goods']})."] if "most_goods" in self.rules else []
        lines += [f"conflict({u + 1},{v + 1})." for u, v in self.rules.get("conflicts", ())]
        for name, (goods, most) in enumerate(self.rules.get("categories", ())):
            lines += [f"category({name},{most}).", *(f"in_category({good + 1},{name})." for good in goods)]
        for key in ("forbidden", "required"):
            lines += [f"{key}({agent + 1},{good + 1})." for agent, good in getattr(self, key)]
        return "\n".join(lines)

    def files(self, program):
        rules = RULE_FILES if self.rules or self.forbidden or self.required else []
        names = [program, *(f"notions/{name}" for name in self.notions), *(f"rules/{name}" for name in rules)]
        return [ENCODINGS / f"{name}.lp" for name in names]


def models(text, *words):
    """Each model that clingo prints, as its shown atoms."""
    ran = stock([*CLINGO, "--outf=2", *words, "-"], text)
    assert (ran.returncode in (10, 20, 30), ran.stderr) == (True, "")
    return [witness["Value"] for witness in json.loads(ran.stdout)["Call"][0].get("Witnesses", [])]


def bundles_in(model, count, lead="assign("):
    pairs = [tuple(map(int, atom[len(lead) : -1].split(","))) for atom in model if atom.startswith(lead)]
    return tuple(frozenset(good - 1 for good, owner in pairs if owner == agent + 1) for agent in range(count))


def shares_in(model, case):
    """Each agent's, by the partition of the last type whose first agent has her values."""
    first = dict(re.findall(r"sought\((\d+),(\d+)\)", " ".join(model)))
    kinds = {tuple(case.rows[int(agent) - 1]): kind for kind, agent in first.items()}
    partitions = (bundles_in(model, case.parts or len(case.rows), f"part({kinds[tuple(row)]},") for row in case.rows)
    return [min(worth(row, bundle) for bundle in partition) for row, partition in zip(case.rows, partitions)]


CASES = pytest.mark.parametrize(("seed", "is_exported"), list(product(SEEDS, [False, True])))


@CASES
def test_the_models_of_decide_are_the_allocations(seed, is_exported):
    case = Ruled(seed, is_exported)
    needs = [share - abs(share) * (seed % 3) // 2 for share in case.shares or [0] * len(case.rows)]
    if is_exported:
        words, text = [], mmsasp.encode(case.scenario, thresholds=needs, require=case.notions)
    else:
        needs = [max(min(need, 2**31 - 1), -(2**31)) for need in needs]
        thresholds = [f"threshold({case.rows.index(row)},{need})." for row, need in zip(case.rows, needs)]
        words, text = case.files("decide"), " ".join([case.facts(), *thresholds])
    words += ["-c", "connectivity=edge"] * (seed % 6 == 4)
    found = [bundles_in(model, len(needs)) for model in models(text + case.added, *words, "--project", "0")]
    assert (len(found), set(found)) == (len(case.admitted(needs)), case.admitted(needs)), case.added


@CASES
@pytest.mark.parametrize("program", ["solve", "enumerate"])
def test_no_rule_on_the_allocation_changes_a_share(program, seed, is_exported):
    case, is_listing = Ruled(seed, is_exported), program == "enumerate"
    words, text = case.files(program), case.facts()
    if is_exported:
        question = {"require": ["mms", *case.notions], "parts": case.parts, "enumerate_all": is_listing}
        words, text = [], mmsasp.encode(case.scenario, **question)
    words += ["--quiet=1", *["--opt-mode=optN", "--project", "0"] * is_listing]
    found = models(text + case.added, *words)
    if not found:
        assert not case.shares or not case.admitted(), case.added
        return
    expected = case.admitted(case.shares)
    assert all(shares_in(model, case) == case.shares for model in found), case.added
    assert all(("found" in model, "none" in model) == (bool(expected), not expected) for model in found), case.added
    listed = [bundles_in(model, len(case.rows)) for model in found]
    if not expected:
        assert listed == [(frozenset(),) * len(case.rows)]
    elif is_listing:
        assert (len(listed), set(listed)) == (len(expected), expected), case.added
    else:
        assert listed[0] in expected, case.added


PATH = "good(1..4). edge(1,2;2,3;3,4). agent(1..2,t). value(t,1..4,1). "


@pytest.mark.parametrize(
    ("program", "added", "shows"),
    [
        ("decide", "threshold(t,2). :- assign(1,1).", {"assign(1,2)"}),
        ("decide", "threshold(t,1). :- agent(A,_), 2 { assign(G,A) }.", set()),
        ("decide", "threshold(t,3). large.", None),
        ("solve", ":- assign(1,1).", {"share(t,2)", "found"}),
        ("solve", ":- not assign(1,1). :- not assign(3,1).", {"share(t,2)", "none"}),
        ("solve", "#maximize { 1@5,G : assign(G,1) }.", {"share(t,2)", "found"}),
        ("solve -c symmetry=off -c leftovers=any", ":- agent(A,_), 2 { assign(G,A) }.", {"share(t,2)", "none"}),
        ("solve -c symmetry=on -c leftovers=apart", ":- assign(1,1).", {"share(t,2)", "none"}),
        ("decide", "threshold(t,2). assign(3,A) :- assign(2,A).", None),
        ("solve", "#const none = 0. assign(1,1). assign(4,1).", {"share(t,2)", "none"}),
        ("total", "threshold(sum,2). :- not assign(1,1).", set()),
        ("decide", "digits(2,1). threshold(t,2). threshold_digit(t,1,1).", set()),
        ("share", ":- not assign(1,1).", {"share(t,2)"}),
        ("share", ":- in(W,1,1).", {"share(t,2)", "part(t,1,2)"}),
    ],
)
def test_on_a_path_of_four_goods(program, added, shows):
    name, *words = program.split()
    found = models(PATH + added, ENCODINGS / f"{name}.lp", "--quiet=1", *words)
    assert not found if shows is None else shows <= set(found[-1])


@pytest.mark.parametrize(("symmetry", "leftovers"), list(product(["safe", "on", "off"], ["safe", "apart", "any"])))
@pytest.mark.parametrize("graph", ["", "complete."])
def test_a_switch_drops_just_what_it_says(symmetry, leftovers, graph):
    def is_kept(one, other):
        taken = one | other
        is_maximal = all(good in taken for good in range(4))
        return (symmetry != "on" or min(one) < min(other)) and (leftovers != "apart" or is_maximal)

    sets = [frozenset(g for g in range(4) if mask >> g & 1) for mask in range(1, 16)]
    sets = [goods for goods in sets if graph or max(goods) - min(goods) < len(goods)]
    expected = {(one, other) for one in sets for other in sets if not one & other and is_kept(one, other)}
    switches = ["-c", f"symmetry={symmetry}", "-c", f"leftovers={leftovers}"]
    found = models(f"{PATH} {graph} threshold(t,1).", ENCODINGS / "decide.lp", *switches, "--project", "0")
    assert {bundles_in(model, 2) for model in found} == expected


@pytest.mark.parametrize("scale", [1, 2**28])
def test_a_notion_of_her_own_has_exact_sums_and_may_tell_agents_apart(scale):
    """Only agent 2 must be free of envy."""
    facts = f"good(1..3). edge(1,2;2,3). agent(1..2,t). value(t,1,{3 * scale}; t,2,{scale}; t,3,{scale})."
    notion = "notion(second). allocate_all. compared(c,2,B) :- rivals(2,B). demand(c)."
    found = {bundles_in(model, 2)[1] for model in models(facts + notion, ENCODINGS / "decide.lp", "--project", "0")}
    assert found == {frozenset(range(size)) for size in (1, 2, 3)}


@pytest.mark.parametrize(("value", "debt"), [(5, 10), (5, 11), (3 * 10**8, 10**4), (3 * 10**7, 6 * 10**7 + 1)])
def test_a_sum_of_her_own_may_count_two_types_and_any_number(value, debt):
    facts = f"good(1). agent(a;b). value((a;b),1,{value}). notion(n). demand(c). term(c,0,-{debt},debt)."
    found = models(f"{facts} digits(10,2). counted(c,1,T,G) :- assign(G,a), agent(_,T).", ENCODINGS / "decide.lp")
    assert bool(found) == (2 * value >= debt)


@pytest.mark.parametrize("scale", [1, 2**26])
@pytest.mark.parametrize("values", [(-2, -2), (-32, -1, -1), (-7, 2, -3), (-5, -5, -5)])
def test_negative_numbers_are_divided_alike_on_every_version(values, scale):
    row = [value * scale for value in values]
    facts = f"good(1..{len(row)}). complete. chores. agent(1..2,0)."
    facts += "".join(f"value(0,{good},{value})." for good, value in enumerate(row, 1))
    partition = bundles_in(models(facts, ENCODINGS / "share.lp", "--quiet=1")[-1], 2, "part(0,")
    splits = product([True, False], repeat=len(row))
    halves = (sum(value for value, is_first in zip(row, split) if is_first) for split in splits)
    assert min(worth(row, bundle) for bundle in partition) == max(min(half, sum(row) - half) for half in halves)


@pytest.mark.parametrize(
    ("files", "faulty", "message"),
    [
        ("decide", "value(t,9,1). threshold(t,3).", "a_value_names_an_unknown_good(9)"),
        ("decide", "edge(4,5). threshold(t,1). :- not assign(1,1).", "an_edge_names_an_unknown_good(5)"),
        ("decide", "threshold(t,k).", "is_not_a_number_of_32_bits(k)"),
        ("decide", "threshold(t,99). threshold(t,100).", "a_threshold_is_given_twice(t)"),
        ("decide", "threshold(t,3). threshold(u,1).", "a_threshold_names_an_unknown_type(u)"),
        ("decide", "", "each_agent_needs_one_threshold(t)"),
        ("decide", "share_of(u). threshold(t,1).", "share_of_names_an_unknown_type(u)"),
        ("decide", "share_of(t). threshold(t,9). share_parts(0). chores.", "there_is_no_agent"),
        ("decide", "good(5). value(t,5,3000000000). threshold(t,99).", "32_bits"),
        ("decide notions/ef", "good(5). value(t,5,-1).", "a_value_is_negative"),
        ("decide rules/required", "threshold(t,1). required(1,9).", "required_names_an_unknown_good(9)"),
        ("decide rules/forbidden", "threshold(t,9). forbidden(9,1).", "forbidden_names_an_unknown_agent(9)"),
        ("decide rules/conflicts", "threshold(t,1). conflict(1,9).", "a_conflict_names_an_unknown_good(9)"),
        ("decide rules/most-goods", "threshold(t,1). most_goods(k).", "is_not_a_number_of_goods(k)"),
        ("solve", "value(u,1,1).", "a_value_names_an_unknown_type(u)"),
        ("solve", "good(5..7). chores. value(t,1,2).", "a_value_is_given_twice(t,1)"),
        ("enumerate", "agent(1,u).", "a_type_is_given_twice(1)"),
        ("share", "good(5). value(t,5,f(x)).", "is_not_a_number_of_32_bits(f(x))"),
        ("share", "good(5). digits(10,1). digit(t,5,1,2000000000).", "the_top_digits_add_up_to_too_much(t)"),
        ("solve", "good(5..60). value(t,G,f(G)) :- G = 5..60.", "is_not_a_number_of_32_bits(f("),
        ("decide", "digits(40,1). threshold(t,1).", "the_fact_digits_needs"),
        ("decide", "digits(4,1). threshold_digit(t,0,1;t,0,2).", "a_digit_is_given_twice(t)"),
        ("total", "value(t,9,1). threshold(sum,99).", "unknown_good(9)"),
        ("oracle", "value(t,9,1).", "unknown_good(9)"),
    ],
)
def test_a_faulty_fact_is_named_and_gives_no_answer(files, faulty, message, write):
    programs, facts = [ENCODINGS / f"{name}.lp" for name in files.split()], write(PATH + faulty)
    for order in ([*programs, facts], [facts, *reversed(programs)]):
        ran = stock([*CLINGO, *order], "")
        assert (ran.returncode, "SATISFIABLE" in ran.stdout, "assign" in ran.stdout) == (65, False, False)
        assert message in ran.stderr


def test_the_facts_of_a_rule_are_not_ignored_in_silence(write):
    facts = write(PATH + "most_goods(2). conflict(1,2). category(c,1). forbidden(1,1). required(1,2).")
    files = sorted((ENCODINGS / "rules").glob("*.lp"))
    without, complete = (stock([*CLINGO, ENCODINGS / "solve.lp", facts, *more], "").stderr for more in ([], files))
    assert all(f'"rules/{file.name}"' in without for file in files) and "ignored" not in complete
