"""`mmsasp worst-case`."""

from __future__ import annotations

import json
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import closing
from fractions import Fraction

from mmsasp import cli
from mmsasp.cli import options as shared
from mmsasp.core.deadline import Deadline
from mmsasp.core.display import renderable
from mmsasp.core.errors import InputError, LimitReached
from mmsasp.core.host import available_cores
from mmsasp.core.notions import NOTIONS
from mmsasp.core.result import Interrupted
from mmsasp.core.scenario import Scenario
from mmsasp.core.worst_case import Question, WorstCase, summary
from mmsasp.formats import scenario_json, worst_case_json
from mmsasp.formats.dispatch import GRAPH_FORMATS
from mmsasp.formats.files import check_target, write_whole
from mmsasp.formats.graphs.bare import bare_graphs
from mmsasp.formats.loading import save
from mmsasp.lab.worst_case.search import Folders, search


def add_worst_case(parser: ArgumentParser) -> None:
    add = parser.add_argument
    graphs = "cycle:9, path:8, star:7, grid:3x3, complete:9, a graph file, or -; a graph6 file may hold many graphs"
    add("graph", metavar="GRAPH", help=graphs)
    add("--agents", metavar="N", type=shared.positive, required=True, help="the number of agents")
    add("--chores", action="store_true", help="divide chores, which have costs, in place of goods")
    add("-o", "--output", metavar="SCENARIO", help="save the worst scenario, if there is one")
    shared.add_json(parser)
    shared.add_time_limit(parser)
    add("--jobs", metavar="N", type=shared.positive, help="the cores to use (default all)")
    add = parser.add_argument_group("the question (default: the ratio of value to share that all can get)").add_argument
    add("--require", metavar="NOTIONS", action="append", help=f"ask if these can always be met: {', '.join(NOTIONS)}")
    add("--price", action="store_true", help="ask for the largest factor by which connectivity worsens a share")
    add("--worse-than", metavar="R", help="ask only whether some values have a worse ratio, or price, than R")
    add("--types", metavar="T", type=shared.positive, help="allow at most T different valuations (default N)")
    add("--parts", metavar="D", type=shared.positive, help="define shares by a cut into D bundles (default N)")
    add("--values", metavar="K", type=_values, help="allow only the integers 0 to K; binary means 1 (default: reals)")
    add = parser.add_argument_group("proofs").add_argument
    add("--certificate", metavar="DIR", help="write a proof that nothing is worse, for mmsasp verify")
    add("--save-calls", metavar="DIR", help="write the refuted formulas as SMT-LIB, for another solver to confirm")
    add = parser.add_argument_group("reading a graph (default: as detected from the file)").add_argument
    add("--graph-format", metavar="NAME", help=f"the format of the file: {', '.join(GRAPH_FORMATS)}")
    add("--ends", metavar="A,B", help="the two columns that hold the ends, in a table of edges")
    parser.set_defaults(run=_worst_case)


def _values(text: str) -> int:
    return 1 if text == "binary" else shared.positive(text)


def _worst_case(options: Namespace) -> int:
    deadline, folders = Deadline(options.time_limit), Folders(options.save_calls, options.certificate)
    names = ("types", "chores", "require", "parts", "values", "price", "worse_than")
    question = Question.of(options.agents, **{name: getattr(options, name) for name in names})
    check_target(options.output, options.graph)
    if options.output == "-" and options.json:
        raise InputError("the JSON holds the scenario, so -o - cannot go with --json")
    graphs = bare_graphs(options.graph, options.graph_format, options.ends)
    if len(graphs) > 1:
        return _census(graphs, question, folders, options)
    if (shape := graphs[0][1]).description:
        cli.say(shape.description)
    with cli.status_line() as show_status:

        def watch(worst: Fraction, refuted: int, cases: int) -> None:
            so_far = f"the worst {question.key} so far is {worst}; " * (question.key == question.measure)
            show_status(f"{so_far}{refuted} of {cases} cases are refuted")

        try:
            found = search(shape, question, deadline, options.jobs, folders, watch)
            status = cli.UNKNOWN if found.reason else cli.ANSWERED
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
    if options.certificate and found.certified is None:
        cause = "the scenario is its own proof" if found.proved and status == cli.ANSWERED else "the search stopped"
        cli.say(f"{options.certificate} was not written: {cause}")
    return status


def _print(found: WorstCase, options: Namespace) -> None:
    if options.json:
        write_whole("-", worst_case_json.write(found))
    else:
        from mmsasp.cli.progress import show

        show(renderable(summary(found)), stderr=options.output == "-")


def _census(graphs: Sequence[tuple[str, Scenario]], question: Question, folders: Folders, options: Namespace) -> int:
    """A line of JSON for each graph, in their order. Each has the time limit to itself, and a numbered folder."""
    from mmsasp.lab.experiments.job import Stop
    from mmsasp.lab.experiments.sweep import locally
    from mmsasp.lab.worst_case import census

    if options.output:
        raise InputError(f"-o is for one graph, and there are {len(graphs)}; each line of JSON holds its scenario")
    folders.check(question)

    def run(index: int, stop: Stop) -> census.Reply:
        def check(_: int) -> None:
            if stop.is_set():
                raise LimitReached("interrupted")

        own = Folders(*(folder and os.path.join(os.path.abspath(folder), str(index + 1)) for folder in folders))
        return census.answer(
            census.Order(scenario_json.write(graphs[index][1]), question, options.time_limit, own), check
        )

    waiting, printed, failing, unsettled = {}, 0, 0, 0
    try:
        replies = locally(run, range(len(graphs)), options.jobs or available_cores())
        with closing(replies), cli.status_line() as show_status:
            for index, reply in replies:
                waiting[index] = reply.result
                while result := waiting.pop(printed, None):
                    write_whole("-", json.dumps({"graph": graphs[printed][0]} | result) + "\n")
                    sys.stdout.flush()
                    printed, failing = printed + 1, failing + bool(result["scenario"])
                    unsettled += "reason" in result
                show_status(f"{printed + len(waiting)} of {len(graphs)} graphs are done")
    finally:
        cli.say(f"{printed} of {len(graphs)} graphs: {failing} with a counterexample, {unsettled} not settled")
    return cli.UNKNOWN if unsettled else cli.ANSWERED
