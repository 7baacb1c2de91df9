"""Groups of options that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from decimal import Decimal
from typing import Any

from mmsasp.cli import say
from mmsasp.core import choices, parts
from mmsasp.core.errors import InputError
from mmsasp.core.notions import NOTIONS, is_file, notions_of
from mmsasp.core.scenario import Scenario
from mmsasp.formats import loading
from mmsasp.formats.dispatch import FORMATS, GRAPH_FORMATS


def add_scenario(parser: ArgumentParser, also: str = "") -> None:
    kinds = "the goods, their graph and the agents' values: scenario JSON, a table, a graph file or an ASP instance"
    parser.add_argument("scenario", metavar="SCENARIO", help=f"{kinds} (- reads standard input){also}")
    add = parser.add_argument_group("reading tables and graphs (default: as detected from the files)").add_argument
    add("--graph", metavar="FILE", help="the edges for a table of values (default: all goods are adjacent)")
    add("--transpose", action="store_true", help="the table has a row per good, not per agent")
    add("--value", metavar="NAME", action="append", default=[], help="a column or node attribute of values; repeatable")
    add("--agents", metavar="N", type=integers, action="extend", help="how many agents in all, or per valuation: 2,1")
    add("--label", metavar="NAME", help="the column or node attribute that names the goods")
    add("--ends", metavar="A,B", help="the two columns that hold the ends, in a table of edges")
    add("--chores", action="store_true", help="allow negative values, and allocate every item")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, where a number is ambiguous")
    add("--undirected", action="store_true", help="treat the arcs of a directed graph as edges")
    add("--text-encoding", metavar="NAME", help="the files' character set (default: Unicode, or else Windows-1252)")
    add("--format", metavar="NAME", help=f"the format of SCENARIO: {', '.join(FORMATS)}")
    add("--graph-format", metavar="NAME", help=f"the format of the graph: {', '.join(GRAPH_FORMATS)}")


def check_inputs(options: Namespace, *other_inputs: str | None) -> None:
    if [options.scenario, options.graph, *other_inputs].count("-") > 1:
        raise InputError("only one file can be standard input")


def scenario(options: Namespace, *other_inputs: str | None) -> Scenario:
    check_inputs(options, *other_inputs)
    names = ("value", "label", "transpose", "decimal", "undirected", "format", "graph_format", "ends")
    given = loading.options_of(**{name: getattr(options, name) for name in names})
    loaded = loading.read(options.scenario, options.graph, given, options.agents, options.chores, options.text_encoding)
    if loaded.account:
        say(loaded.account)
    return loaded.scenario


def add_choices(parser: ArgumentParser, solving: bool) -> None:
    add = parser.add_argument_group("encoding choices").add_argument
    guesses = "what the solver guesses (default assign: an owner for each good); "
    guesses += "auto is usually the fastest for --oracle asp or sat, and any but assign implies one of those"
    add("--formulation", choices=parts.FORMULATIONS, default="assign", help=guesses)
    connected = "how to keep bundles connected: reach (default) or edge in ASP, the others in CNF (default the smaller)"
    add("--connectivity", choices=choices.ASP_CONNECTIVITY + choices.CNF_CONNECTIVITY, help=connected)
    sums = "how values are added up (default watchdog in CNF and native in OPB, but adder for large sums)"
    add("--sums", choices=choices.SUMS[:-1] if solving else choices.SUMS, help=sums)
    but = "" if solving else ", but --to lp keeps every allocation"
    add("--symmetry", choices=("on", "off"), help=f"break symmetry among agents with equal values (default on{but})")
    apart = f"apart forbids an unallocated good next to a bundle, and any allows it (default apart{but})"
    add("--leftovers", choices=choices.LEFTOVERS, help=apart)
    if solving:
        default = f"default {choices.SAT_SOLVERS[0]}, or glucose42 with --formulation bundles"
        add("--sat-solver", metavar="NAME", help=f"the PySAT solver of the sat oracle ({default})")
        passed = "pass an option to clingo, as in --clingo-option=--configuration=crafty; repeatable"
        add("--clingo-option", metavar="OPTION", action="append", help=passed)
        add("--encoding", metavar="FILE", help="answer each call with your own ASP encoding (default: our decide.lp)")
        add("--solver-command", metavar="'PROGRAM ARGS'", help="answer each call by running PROGRAM ARGS on its file")
        add("--fresh-calls", action="store_true", help="start a new solver for every call, and reuse no earlier answer")


def chosen(options: Namespace) -> choices.Choices:
    return choices.Choices(
        connectivity=options.connectivity,
        sums=options.sums,
        symmetry=options.symmetry == "on" if options.symmetry else None,
        leftovers=options.leftovers,
        sat_solver=getattr(options, "sat_solver", None),
        clingo_options=tuple(getattr(options, "clingo_option", None) or ()),
        encoding=getattr(options, "encoding", None),
        formulation=options.formulation,
        fresh_calls=getattr(options, "fresh_calls", False),
        solver_command=getattr(options, "solver_command", None),
    )


def add_solving(parser: ArgumentParser) -> None:
    add_json(parser)
    add_oracle(parser)
    strategies = f"how to search for the shares: {', '.join(parts.STRATEGIES)}, or yours as FILE.py:NAME (default fast)"
    named = "; paper is Greco and Scarcello's bisection for each share, and optp bisects on the sum of the shares"
    parser.add_argument("--strategy", metavar="NAME", default="fast", help=strategies + named)
    add_resources(parser)
    add = parser.add_argument_group("oracle calls", "A call is one yes/no question to the oracle.").add_argument
    add("--trace", metavar="FILE", help="write a line of JSON for each call")
    add("--save-calls", metavar="DIR", help="write each call as a file that a solver can run")
    add("--decomposition", metavar="FILE", help="a PACE .td file for --oracle treewidth (default: found by heuristic)")
    add_choices(parser, solving=True)


def add_oracle(parser: ArgumentParser, purpose: str = "the solver for the search's yes/no questions") -> None:
    oracles = f"{purpose}: {', '.join(parts.ORACLES)}, or yours as FILE.py:NAME (default auto); asp is clingo"
    parser.add_argument("--oracle", metavar="NAME", default="auto", help=oracles)


def add_resources(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add_time_limit(parser)
    add("--jobs", metavar="N", type=positive, help="the cores to use (default all); with 1, a run is repeatable")
    add("--seed", metavar="N", type=int, default=0, help="the seed of all random choices (default 0)")


def add_shares(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("variants of the problem").add_argument
    add("--parts", metavar="D", type=positive, help="define shares by a cut into D bundles (default: one per agent)")
    add("--rules", metavar="FILE.lp", help="ASP constraints on assign(Good,Agent) that all bundles obey, in shares too")


def add_require(parser: ArgumentParser) -> None:
    notions = f"the fairness notions that must all hold, as in mms,ef1: {', '.join(NOTIONS)}, or your own FILE.lp"
    key = "mms is maximin share, prop proportional, ef envy-free (ef1, efx: up to one, any good); any asks nothing"
    parser.add_argument("--require", metavar="NOTIONS", action="append", help=f"{notions} (default mms). Here {key}")


def required(options: Namespace) -> list[str]:
    return list(notions_of(options.require or "mms"))


def notion_files(options: Namespace) -> list[str]:
    return list(filter(is_file, required(options))) if "require" in options else []


def solving(options: Namespace) -> dict[str, Any]:
    """The options that the command has."""
    names = ("oracle", "strategy", "time_limit", "jobs", "seed", "decomposition", "save_calls", "parts", "rules")
    return {name: getattr(options, name) for name in names if name in options} | {"choices": chosen(options)}


def add_time_limit(parser: ArgumentParser, default: int | None = None) -> None:
    purpose = f"stop after S seconds (default: {default or 'no limit'})"
    parser.add_argument("--time-limit", metavar="S", type=_seconds, default=default, help=purpose)


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def add_output(parser: ArgumentParser, what: str = "FILE") -> None:
    parser.add_argument("-o", "--output", metavar=what, default="-", help="where to write (default standard output)")


def integers(text: str) -> list[int]:
    try:
        return [int(part) for part in text.split(",") if part.strip()]
    except ValueError:
        raise ArgumentTypeError(f"expected whole numbers such as 1,2,5, not {text[:40]!r}") from None


def positive(text: str) -> int:
    """Where there is an upper limit, the function that gets the number names it."""
    if not (text.isdecimal() and Decimal(text) > 0):
        raise ArgumentTypeError(f"expected a whole number of at least 1, not {text[:40]!r}")
    return int(Decimal(text))


def _seconds(text: str) -> float:
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected a number of seconds, not {text[:40]!r}")
