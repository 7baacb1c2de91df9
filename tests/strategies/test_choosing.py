"""Notions, objectives and rules, alone and in pairs, against a brute force. CHOOSING_SEEDS sets the number of seeds."""

import json
import os
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from all_owners import NOTIONS, OBJECTIVES, RULES, Case, merit, random_case
from cases import EXAMPLES, SIGNS

import mmsasp
from mmsasp import Choices, InputError, Scenario
from mmsasp.core.errors import InputNote

WORDS = NOTIONS + OBJECTIVES + RULES
MIXES = [(word,) for word in WORDS] + [pair for pair in combinations(WORDS, 2) if not set(pair) <= set(OBJECTIVES)]
MIXES += [("pareto", notion, objective) for notion, objective in zip(["ef1", "efx", "ef"], OBJECTIVES)]
SEEDS = range(int(os.environ.get("CHOOSING_SEEDS", "1")))
WAYS = [{}, {}, {"oracle": "asp"}, {"oracle": "asp", "strategy": "paper"}]


def asked(words):
    notions = [word for word in words if word in NOTIONS]
    if "parts" in words or not set(words) & {*NOTIONS, *OBJECTIVES}:
        notions.append("mms")
    return list(dict.fromkeys(notions)) or ["any"], next((word for word in words if word in OBJECTIVES), None)


def assert_chosen(case, notions, objective, folder, **way):
    options = case.options(folder, notions) | {"require": notions, "jobs": 1}
    if "mms" in notions and case.shares is None and case.parts:
        with pytest.raises(InputError, match="no shares"):
            mmsasp.allocate(case.scenario, **options)
        return
    expected = case.meeting(notions)
    result = mmsasp.allocate(case.scenario, maximize=objective, **options | way)
    assert result.status == ("found" if expected else "none"), (case, result.reason)
    for key, share in zip(result.bounds, case.shares if result.bounds else ()):
        assert result.bounds[key][0] <= share <= result.bounds[key][1], case
    if expected:
        assert (chosen := case.numbered(result.allocation)) in expected, case
        if objective:
            best = max(merit(objective, case.allocations[bundles]) for bundles in expected)
            assert merit(objective, case.allocations[chosen]) == best, case
    calls = result.oracle_calls
    assert calls.shares + calls.existence + calls.self_reduction <= result.oracle_bound
    assert calls.total == len(result.trace)
    mmsasp.save(result, folder / "result.json")
    assert mmsasp.load_result(folder / "result.json") == result
    mmsasp.verify(case.scenario, result)
    if not objective:
        assert mmsasp.enumerate(case.scenario, count=True, **options) == len(expected), case


@pytest.mark.parametrize("words", MIXES, ids="+".join)
def test_status_optimum_and_count_equal_the_brute_force(words, tmp_path):
    for seed in SEEDS:
        rng = Random(f"{seed} {words}")
        for sign in ["goods", "goods" if "nash" in words else rng.choice(SIGNS[1:])]:
            case = random_case(seed, words, sign, large=rng.random() < 0.25)
            assert_chosen(case, *asked(words), tmp_path, **rng.choice(WAYS))


@pytest.mark.parametrize("rule", RULES)
def test_solve_keeps_each_rule(rule, tmp_path):
    ways = [{}, {"oracle": "asp", "strategy": "paper"}, {"oracle": "asp", "choices": Choices(fresh_calls=True)}]
    if rule in ("forbidden", "required", "parts"):
        ways += [
            {"oracle": "sat", "strategy": "paper"},
            {"strategy": "optp"},
            {"choices": Choices(formulation="bundles")},
        ]
    for seed in range(len(ways) * len(SEEDS)):
        case = random_case(seed, (rule,), SIGNS[seed // len(ways) % 3 if len(SEEDS) > 1 else seed % 3])
        result = mmsasp.solve(case.scenario, jobs=1, **case.options(tmp_path), **ways[seed % len(ways)])
        assert list(result.mms.values()) == (case.shares or [None] * len(case.rows)), case
        assert result.status == ("found" if case.meeting(["mms"]) else "none"), case
        assert result.oracle_calls.total <= result.oracle_bound
        assert not result.allocation or case.numbered(result.allocation) in case.meeting(["mms"]), case


@pytest.mark.parametrize("rule", ["most_goods", "conflicts", "parts"])
def test_the_best_ratio_keeps_each_rule(rule, tmp_path):
    for seed in range(3 * len(SEEDS)):
        case = random_case(seed, (rule,))
        result = mmsasp.solve(case.scenario, best_ratio=True, jobs=1, **case.options(tmp_path))
        ratios = (
            min((Fraction(value) / share for value, share in zip(values, case.shares) if share), default=None)
            for values in case.allocations.values()
        )
        assert result.best_ratio == (max(ratios) if any(case.shares) else None), case


@pytest.mark.parametrize("seed", range(6 * len(SEEDS)))
def test_enumerate_lists_each_once_and_narrows_as_asked(seed, tmp_path):
    words = Random(seed).sample(["mms", "prop", "ef1", "pareto"], 1) + Random(seed).sample(RULES[:5], seed % 2)
    case, notions = random_case(seed, tuple(words)), asked(words)[0]
    expected = case.meeting(notions)

    def listed(**narrowing):
        return sorted(map(as_lists, map(case.numbered, mmsasp.enumerate(case.scenario, require=notions, **narrowing))))

    def as_lists(bundles):
        return list(map(sorted, bundles))

    def orbit(bundles):
        marks = [
            [(w, g) for w, pairs in enumerate([case.forbidden, case.required]) for b, g in pairs if b == a]
            for a in range(len(bundles))
        ]
        return repr(sorted((row, sorted(set(mark)), sorted(b)) for row, mark, b in zip(case.rows, marks, bundles)))

    assert listed() == sorted(map(as_lists, expected))
    assert (
        len(listed(limit=2))
        == min(2, len(expected))
        == mmsasp.enumerate(case.scenario, require=notions, limit=2, count=True)
    )
    apart = [bundles for bundles in expected if not nx.node_boundary(case.graph, set().union(*bundles))]
    assert listed(leftovers="apart") == sorted(map(as_lists, apart))
    if not case.required:
        assert sorted(map(orbit, listed(symmetry=True))) == sorted(set(map(orbit, expected)))


@pytest.mark.parametrize("most_cases", [1, 12])
def test_leximin_with_many_ties(most_cases, tmp_path, tune):
    tune(MOST_LEXIMIN_CASES=most_cases)
    for seed in range(6 * len(SEEDS)):
        rng = Random(seed)
        rows = [[rng.randint(0, 2) * (1 - seed % 3 // 2 * 2) for _ in range(5)] for _ in range(4)]
        case = Case(nx.path_graph(5), rows, chores=seed % 3 == 2)
        assert_chosen(
            case, [["any"], ["ef1", "pareto"]][seed % 5 // 4], "leximin", tmp_path, oracle=["auto", "asp"][seed % 2]
        )


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_many_agents_on_few_goods(objective):
    scenario = Scenario(nx.path_graph(3), {"a": [1, 2, 4], "b": [3, 3, 1]}, counts={"a": 40, "b": 40})
    result = mmsasp.allocate(scenario, maximize=objective, jobs=1)
    assert sorted(filter(None, result.values.values())) in ([3, 3, 4], *[[4, 6]] * (objective == "welfare"))
    assert result.oracle_calls.objective < 40


def test_envy_and_pareto_may_exclude_each_other(tmp_path):
    cases = (
        Case(nx.path_graph(4), [Random(seed).choices(range(4), k=4), Random(-seed - 1).choices(range(4), k=4)])
        for seed in range(999)
    )
    case = next(case for case in cases if case.meeting(["efx"]) and not case.meeting(["efx", "pareto"]))
    assert_chosen(case, ["efx", "pareto"], None, tmp_path)


def test_on_a_path_ef1_outer_always_exists():
    """Igarashi, "How to cut a discrete cake fairly", AAAI 2023."""
    for seed in range(12):
        rng = Random(seed)
        rows = [[rng.choice([0, 1, 5, 40]) for _ in range(9)] for _ in range(2 + seed % 4)]
        assert mmsasp.allocate(Scenario(nx.path_graph(9), rows), require="ef1-outer", jobs=1).status == "found"


def test_a_star_of_four_equal_goods_has_no_ef1_outer():
    star = Scenario(nx.star_graph(3), [[1] * 4] * 2)
    assert mmsasp.allocate(star, require="ef1-outer").status == "none"
    assert mmsasp.allocate(star).status == "found"


@pytest.mark.parametrize(
    "options, says",
    [
        ({"require": "ef1", "oracle": "sat"}, "the sat oracle cannot honour ef1"),
        ({"maximize": "nash", "oracle": "cover"}, "cannot honour nash"),
        ({"require": "pareto", "choices": Choices(formulation="bundles")}, "formulation bundles cannot honour pareto"),
        ({"require": "efx", "choices": Choices(encoding=EXAMPLES / "own-encoding.lp")}, "your own encoding cannot"),
        ({"require": "ef2"}, "unknown notion"),
        ({"maximize": "profit"}, "unknown objective"),
        ({"require": "ef", "parts": 3}, "needs mms"),
        ({"parts": 0}, "at least 1"),
        ({"rules": {"most_goods": 2}}, "path of an ASP file"),
    ],
)
def test_what_cannot_be_honoured_is_refused(options, says):
    with pytest.raises(InputError, match=says):
        mmsasp.allocate(Scenario(nx.path_graph(3), [[1, 2, 3], [3, 2, 1]]), **options)


@pytest.mark.parametrize("oracle", ["sat", "treewidth", "cover", "peel", "tree", "cycle"])
def test_no_other_oracle_takes_rules(oracle):
    with pytest.raises(InputError, match="cannot honour rules"):
        mmsasp.shares(Scenario(nx.path_graph(3), [[1, 2, 3]] * 2, rules={"most_goods": 1}), oracle=oracle)
    if oracle != "sat":
        with pytest.raises(InputError, match="cannot keep a good"):
            mmsasp.solve(Scenario(nx.path_graph(3), [[1, 2, 3]] * 2, forbidden={"a1": [0]}), oracle=oracle)


@pytest.mark.parametrize(
    "text, says",
    [
        (":- assign(G,1).", "line 1: '1' names one agent"),
        ("\n:- assign(G,A), assign(H,B), A < B, G > H.", "line 2: . is an agent"),
        ("first(A) :- assign(1,A).\n:- first(A), A = 2.", "line 2: A is an agent"),
        (":- assign(G,A), value(A,G,0).", "tells agents apart"),
        (":- asign(G,A).", "did you mean 'assign/2'"),
        (":- assign(nowhere,A).", "unknown good"),
        ("assign(1,A) :- agent(A).", "cannot derive"),
        ("#minimize { G : assign(G,A) }.", "only rules and constraints"),
        (":- #count { A : assign(1,A) ; G : good(G) } = 1.", "counted as one with something else"),
        (":- good_name(G,zz), assign(G,_).", "unknown good zz"),
        ("far(zz). :- link(1,G), far(G).", "unknown good zz"),
        ("w(1..2,2000000000). :- assign(G,A), w(G,X), X + X > 9.", "too large"),
        ("w(1..2,2000000000).\n:- agent(A), #sum { X,G : assign(G,A), w(G,X) } > 9.", "line 2: this #sum"),
        ('w(1,"2.5").\n:- agent(A), #sum { X,G : assign(G,A), w(G,X) } > 2.', "line 2: tuple ignored"),
        (":- agent(A), #count { G : assign(G,A) } > k.", "needs its #const"),
        (":- agent(A), N = #count { G : assign(G,A) }, N > k.", "needs its #const"),
        ("keep(101). :- keep(G), not assign(G,_).", 'numbered from 1 to 8 here; write "101"'),
        (":- assign(101..102,_).", "numbered from 1 to 8"),
        (":- assign(room(X),_), good(X).", "neither a number nor"),
        ('w(1,"5"). :- assign(G,_), w(G,X), |X| > 1.', "undefined"),
        (":- good_name(_,N), assign(N,_).", "for a good and for a name"),
        (":- assign(_World,_).", "another name"),
        ("#const k=k+1. :- assign(k,A).", "defined by itself"),
        ("\nmost_goods(2).", "line 2: most_goods/1 does nothing here.*in the scenario"),
        ("share_parts(3).", "state it by --parts"),
        (":- assign(1,A), -assign(2,A).", "never holds; write `not assign`"),
        ("tag(symmetry). :- tag(off), assign(1,_).", "the constant symmetry is mmsasp's own"),
        ("\n:- assign(G,A), good(A).", "line 2: argument 1 of good/1 is no agent"),
        (":- assign(G,A), assign(H,A), (G,H) = (1,zz).", "unknown good zz"),
        (':- agent(A), M = #min { G : assign(G,A) }, M = "101".', "compared with what may be no good"),
        (":- assign(G,A.", "line 1: syntax error"),
    ],
)
def test_own_rules_that_are_unequal_or_faulty_are_refused(text, says, write):
    with pytest.raises(InputError, match=says):
        mmsasp.shares(mmsasp.load(EXAMPLES / "offices.json"), rules=write(text))


@pytest.mark.parametrize(
    "text, count",
    [
        ('heavy(a;d). :- assign(G,_), heavy(G). named(G) :- good_name(G,"b").', 9),
        (":- assign(G,_), G = a. :- assign(G,_), good_name(G,N), N = d.", 9),
        (":- good_name(G,a), assign(G,_). :- edge(d,a), assign(d,_).", 9),
        ("#const k=0. w(a,5; d,7). :- agent(A), #sum { 2*X,G : assign(G,A), w(G,X) } > k.", 9),
        ("ban(a;d). :- #count { X : assign(X,_) } > 0, #count { G : ban(X), good_name(G,X), assign(G,_) } > 0.", 9),
        (':- assign(G,_), good_name(G,N), N < "bb", G < 99.', 9),
        ("kind(a,c). kind(b,3). :- assign(G,A), assign(H,A), kind(G,X), kind(H,Y), X != Y.", 63),
        ("forbidden(x,a; x,d). :- forbidden(x,G), assign(G,_).", 9),
        (":- #count { A,agent : assign(a,A) ; G,good : assign(G,_), G = d } = 2.", 45),
        (":- assign(G,A), assign(H,A), (G,H) = (a,b).", 63),
        (":- assign(G,A), assign(H,A), P = f(G,(H,1)), P = f(a,(b,1)).", 63),
        ("apart((a,b)). :- assign(G,A), assign(H,A), apart((G,H)).", 63),
        (":- assign(G,A), assign(H,A), G < H, (G,H) != (a,b), (G,H) < (9,9).", 27),
        (':- assign(G,A), assign(H,A), good_name(G,M), good_name(H,N), (M,N) = (a,"b").', 63),
    ],
)
@pytest.mark.filterwarnings("ignore:.*c is not used as a good")
def test_own_rules_may_name_goods_wherever_they_belong(text, count, write):
    scenario = Scenario("complete", {"Ann": dict.fromkeys("abcd", 1), "Bob": {"a": 2}})
    assert mmsasp.enumerate(scenario, require="any", count=True, rules=write(text)) == count


@pytest.mark.parametrize("goods, term", [([(0, 0), (0, 1)], "(0,0)"), (["room(1)", "room(2)"], "room(1)")])
def test_own_rules_may_name_goods_by_compound_terms(goods, term, write):
    scenario = Scenario(nx.path_graph(goods), [[1, 2]])
    in_pair = f":- good(G), (G,0) = ({term},0), not assign(G,_)."
    for text in (f":- not assign({term},_).", f":- good_name(G,{term}), not assign(G,_).", in_pair):
        assert mmsasp.enumerate(scenario, require="any", count=True, rules=write(text)) == 2


def test_own_rules_say_when_a_place_spells_the_name_of_another_good(write):
    scenario = Scenario(nx.path_graph(["0", "1"]), [[1, 2]])
    with pytest.warns(InputNote, match="1 is a place in the scenario, which holds '0'"):
        assert mmsasp.enumerate(scenario, require="any", count=True, rules=write(":- assign(1,_).")) == 2


def test_a_limit_gives_no_best_but_keeps_the_best_so_far():
    rng = Random(1)
    scenario = Scenario(nx.grid_2d_graph(8, 8), [[rng.randint(1, 10**6) for _ in range(64)] for _ in range(4)])
    result = mmsasp.allocate(scenario, require="any", maximize="nash", time_limit=1.5)
    assert (result.status, result.allocation) == ("unknown", None)
    assert result.best_allocation is not None
    with pytest.raises(mmsasp.LimitReached):
        mmsasp.enumerate(scenario, require="any", count=True, time_limit=0.3)


def test_the_commands(run, write, tmp_path):
    offices = EXAMPLES / "offices.json"
    ran = run(
        "allocate", offices, "--require", "mms,ef1,pareto", "--maximize", "nash", "--json", "--trace", tmp_path / "t"
    )
    data = json.loads(ran.out)
    assert (ran.status, data["format"], data["maximize"]) == (0, 2, "nash")
    phases = [json.loads(line)["phase"] for line in (tmp_path / "t").read_text().splitlines()]
    assert all(phases.count(phase) == data["oracle_calls"][phase] > 0 for phase in ("pareto", "objective"))
    result = write(ran.out, "result.json")
    assert "no kind of proof" in run("certify", offices, result, "-o", tmp_path / "proofs").out
    established, _, unchecked = run("verify", offices, result, "--certificate", tmp_path / "proofs").out.partition(
        "does not"
    )
    assert "is ef1" in established and "Pareto" in unchecked and "nash" in unchecked and "share" not in unchecked
    lines = run("enumerate", offices, "--require", "ef1", "--json").out.splitlines()
    assert len(set(lines)) == int(run("enumerate", offices, "--require", "ef1", "--count").out) > 2
    assert list(json.loads(lines[0])) == list(mmsasp.load(offices).agents)
    assert "limit of 2" in run("enumerate", offices, "--limit", "2").err
