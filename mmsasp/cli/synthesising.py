"""`mmsasp worst-case`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from fractions import Fraction

from mmsasp import cli
from mmsasp.cli import options as shared
from mmsasp.core.deadline import Deadline
from mmsasp.core.display import renderable
from mmsasp.core.errors import InputError
from mmsasp.core.result import Interrupted
from mmsasp.formats.dispatch import GRAPH_FORMATS
from mmsasp.formats.files import check_target, write_whole
from mmsasp.formats.graphs.bare import bare_graph
from mmsasp.formats.loading import save
from mmsasp.lab.worst_case import outcome
from mmsasp.lab.worst_case.search import search


def add_worst_case(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help="cycle:9, path:8, star:7, grid:3x3, complete:9, a graph file, or -")
    add("--agents", metavar="N", type=shared.positive, required=True, help="the number of agents")
    add("--types", metavar="T", type=shared.positive, help="at most so many different valuations (default N)")
    add("--chores", action="store_true", help="costs in place of values")
    shared.add_time_limit(parser)
    add("--jobs", metavar="N", type=shared.positive, help="cores to use (default all)")
    add("-o", "--output", metavar="SCENARIO", help="write the worst scenario, if there is one")
    add("--save-calls", metavar="DIR", help="write the refutations as SMT-LIB files")
    add("--graph-format", metavar="NAME", help=f"what the file is, if in doubt: {', '.join(GRAPH_FORMATS)}")
    add("--ends", metavar="A,B", help="the two columns of a table of edges that hold the goods")
    shared.add_json(parser)
    parser.set_defaults(run=_worst_case)


def _worst_case(options: Namespace) -> int:
    deadline = Deadline(options.time_limit)
    check_target(options.output, options.graph)
    if options.output == "-" and options.json:
        raise InputError("the JSON holds the scenario, so -o - cannot go with --json")
    shape = bare_graph(options.graph, options.graph_format, options.ends)
    if shape.description:
        cli.say(shape.description)
    with cli.status_line() as show_status:

        def watch(ratio: Fraction, refuted: int, cases: int) -> None:
            show_status(f"the worst ratio so far is {ratio}; {refuted} of {cases} cases are refuted")

        try:
            found = search(
                shape, options.agents, options.types, options.chores, deadline, options.jobs, options.save_calls, watch
            )
            status = cli.ANSWERED if found.proved else cli.UNKNOWN
        except Interrupted as stop:
            found, status = stop.result, cli.INTERRUPTED
    try:
        _print(found, options)
    finally:
        if options.output and found.scenario:
            save(found.scenario, options.output)
    if options.output and not found.scenario:
        when = "in time" if "time limit" in found.reason else "before the search stopped"
        unproved = f"a counterexample may exist, but none was found {when}"
        cause = "there is no counterexample" if found.proved else unproved
        cli.say(f"{options.output} was not written: {cause}")
    return status


def _print(found: outcome.WorstCase, options: Namespace) -> None:
    if options.json:
        write_whole("-", outcome.write(found))
    else:
        from mmsasp.cli.progress import show

        show(renderable(outcome.summary(found)), stderr=options.output == "-")
