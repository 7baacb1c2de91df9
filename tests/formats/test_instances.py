"""ASP instances mean what they mean to clingo, except that no number wraps."""

import random

import clingo
import pytest

import mmsasp
from mmsasp import InputError
from mmsasp.core import limits
from mmsasp.formats.facts import program

pytestmark = pytest.mark.filterwarnings("ignore::mmsasp.core.errors.InputNote")

COMMENTS = ["% p(9).", "%* p(8). *%", "%* %* *% p(7). *%", "%* % *%\n p(6). *%", "%*\n% %*\n*%", '% "', ""]
RULES = [
    "q(X) :- p(X+1).",
    "q(X) :- p(2*X-1), X != k.",
    "q(X) :- p(Y), Y = 3-X.",
    "q(Y) :- p(X), Y = X*X, not p(Y+1).",
    "q(-X) :- p(X).",
    "q(S) :- S = #sum { X,a : p(X) ; 1 : p(X+1) }.",
    "q(M) :- M = #max { X/2 : p(X), X < 99 }.",
    "q(X) :- X = 1..k, p(X+Y) : Y = 0..1.",
    "-r(X+1) :- p(X). q(X) :- -r(X).",
    "q((X,)) :- p(X), 0 < X <= k+1.",
]


def term(rng, depth):
    if not depth or rng.random() < 0.3:
        return rng.choice(["k", "0", "1", "2", "3", "5", "0x7"])
    a, b = term(rng, depth - 1), term(rng, depth - 1)
    forms = [f"-{a}", f"|{a}|", f"~{a}", f"({a})", f"({a})**2", f"({a};{b})", f"2**({b}\\3)"]
    return rng.choice(forms + [f"{a} {sign} {b}" for sign in "+-*/\\&?^"])


def instance(rng):
    plain = ["s().", "s(a,(b,c),(d,),()).", 's("a.%\\"\\n\\\\").', "s(-3, - 4).", "s(-a).", "s( f( ) ).", "s((1))."]
    statements = rng.sample(plain, 3) + rng.sample(COMMENTS, 2)
    if rng.random() < 0.8:
        statements += [f"p({term(rng, 2)})." for _ in range(4)] + ["#const k = 4.", "p(1..k).", "#show p/1."]
        statements += rng.sample(RULES, 3)
    rng.shuffle(statements)
    return "\n".join(statements)


def test_generated_instances_agree_with_clingo():
    for seed in range(80):
        text = instance(random.Random(seed))
        control = clingo.Control(logger=lambda *_: None)
        control.add("base", [], text)
        control.ground([("base", [])])
        with control.solve(yield_=True) as models:
            expected = set(map(str, next(iter(models)).symbols(atoms=True)))
        assert set(map(str, program.read(text).atoms)) == expected, text


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("value(a,1,4294967301).", 4294967301),
        ("#const k = 0x100000005. value(a,1,k).", 4294967301),
        ("pop(1,4294967301). value(a,G,V) :- pop(G,V).", 4294967301),
        ("pop(1,70000). value(a,G,V*V) :- pop(G,V).", 4900000000),
        ("pop(1,70000). value(a,G,W) :- pop(G,V), W = V*100000.", 7000000000),
        ("pop(2000000000). value(a,1,V) :- pop(V-2000000000).", 4000000000),
        ("value(a,1,2**70/2**68).", 4),
        ("value(a,1,-(-2147483648)).", 2**31),
        ("pop(70000). value(a,1,1) :- pop(V), V*V > 0.", None),
        ("pop(4294967301;9). value(a,1,M) :- M = #min { V : pop(V) }.", None),
        ("pop(1..3,2000000000). value(a,1,S) :- S = #sum { V,K : pop(K,V) }.", None),
        ("value(a,1,1) :- X = 1..2**32+1.", None),
    ],
)
def test_numbers_are_exact_or_refused(write, text, value):
    path = write(f"good(1). agent(a).\n{text}")
    if value is None:
        with pytest.raises(InputError, match=r"line 2: .*32 bits"):
            mmsasp.load(path)
    else:
        assert mmsasp.load(path).value("a", [1]) == value


def test_goods_and_agents_keep_the_order_of_their_facts(write):
    scenario = mmsasp.load(write("#const n = 2. good(z). good(c;a;b). good(n..3). good((1..2,5..6)). agent(y;x)."))
    assert scenario.goods == ("z", "c", "a", "b", 2, 3, "(1,5)", "(1,6)", "(2,5)", "(2,6)")
    assert scenario.agents == ("y", "x")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{ edge(1,1) }.", "leaves choices open, such as edge(1,1)"),
        (":- good(1).", "no answer set"),
        ("#external complete.", "line 2: #external is not followed"),
        ("value(a,1,@f(1)).", "line 2: @f would need a script"),
        ("good(A).", "line 2: A is a variable"),
        ("good(é).", "line 2: 'é' is not allowed"),
        ("good(a-b).", "line 2: a is no number"),
        ("good(2)\ngood(3).", "line 2: syntax error"),
        ("edge(G,G+1) :- good(G).", "in edge(1,2): unknown good 2"),
        ("valeu(a,G,1) :- good(G).", "did you mean 'value/3'"),
        ("#const k = 10**9. good(1..k).", "MiB of memory"),
        ("p(1..999). :- p(A), p(B), p(C), p(D), A*B*C*D = 1009.", "seconds"),
    ],
)
def test_refusals(write, monkeypatch, text, message):
    monkeypatch.setattr(limits, "GROUNDING_BYTES", 30 * 2**20)
    monkeypatch.setattr(limits, "GROUNDING_SECONDS", 0.5 if message == "seconds" else 5)
    with pytest.raises(InputError) as refusal:
        mmsasp.load(write(f"good(1). agent(a).\n{text}"))
    assert message in str(refusal.value)
