"""`mmsasp solve`, `mmsasp shares` and `mmsasp allocate`."""

from __future__ import annotations

import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, redirect_stdout
from typing import Any

from mmsasp import cli
from mmsasp.api.solving import run
from mmsasp.cli import options as shared
from mmsasp.core import exact, limits
from mmsasp.core.deadline import Deadline
from mmsasp.core.display import Rows, printable, renderable, table
from mmsasp.core.errors import InputError
from mmsasp.core.notions import OBJECTIVES
from mmsasp.core.result import Call, Interrupted, Result, summary
from mmsasp.core.scenario import Scenario
from mmsasp.formats import result_json
from mmsasp.formats.files import check_folder, check_target, write_whole


def add_solve(parser: ArgumentParser) -> None:
    add_shares(parser, "allocation")


def add_allocate(parser: ArgumentParser) -> None:
    shared.add_require(parser)
    best = "take the fair allocation that is best for the worst off (leximin), or has the largest product (nash) or sum"
    parser.add_argument("--maximize", choices=OBJECTIVES, help=f"{best} (welfare) of values (default: any fair one)")
    add_shares(parser, "fair")


def add_shares(parser: ArgumentParser, goal: str = "shares") -> None:
    shared.add_shares(parser)
    shared.add_solving(parser)
    add = parser.add_argument
    ratio = "also find how near to her share everyone can get at once"
    add("--best-ratio", action="store_true", help=ratio if goal == "allocation" else SUPPRESS)  # the others refuse it
    add("--certificate", metavar="DIR", help="write proofs that nothing better is possible, for mmsasp verify")
    add("--show-calls", action="store_true", help="print each question to the oracle, and its answer")
    add("--show-partitions", action="store_true", help="print the bundles that attain each share, and shorten no table")
    shared.add_scenario(parser)
    parser.set_defaults(run=_solve, goal=goal)


def solve_watched(
    scenario: Scenario, goal: str, options: Namespace, deadline: Deadline, asked: Mapping[str, Any] | None = None
) -> tuple[Result, int]:
    """The result, also after Ctrl-C, and the exit status. On a terminal, the closing bounds are shown meanwhile."""
    settings = shared.solving(options)
    settings["time_limit"] = deadline.left
    with ExitStack() as stack:
        stack.enter_context(redirect_stdout(sys.stderr))  # a user's part may print, and the output is the result's
        watch = None
        if sys.stderr.isatty():
            from mmsasp.cli.progress import BoundsDisplay

            watch = stack.enter_context(BoundsDisplay(scenario)).update
        try:
            result = run(scenario, goal, asked, watch, **settings)
            status = cli.UNKNOWN if result.status == "unknown" else cli.ANSWERED
        except Interrupted as stop:
            result, status = stop.result, cli.INTERRUPTED
    return result, status


def write_trace(result: Result, options: Namespace) -> None:
    if options.trace:
        write_whole(options.trace, result_json.write_trace(result.trace))


def _solve(options: Namespace) -> int:
    deadline = Deadline(options.time_limit)
    inputs = [options.scenario, options.graph, options.decomposition, options.encoding, options.rules]
    check_target(options.trace, *inputs, *shared.notion_files(options))
    if options.best_ratio and options.goal != "allocation":
        raise InputError("the best ratio is about allocations and exact shares; use mmsasp solve --best-ratio")
    asked = {"require": shared.required(options), "maximize": options.maximize} if options.goal == "fair" else {}
    scenario = shared.scenario(options, options.decomposition, options.rules)
    if options.json and "mms" in asked.get("require", ["mms"]):
        result_json.check_size(len(scenario.counts) * min(options.parts or len(scenario.agents), limits.AGENTS))
    if options.certificate:
        check_folder(options.certificate)
    result, status = solve_watched(scenario, "ratio" if options.best_ratio else options.goal, options, deadline, asked)
    try:
        _print(result, options)
    finally:
        write_trace(result, options)
    if options.certificate and status != cli.ANSWERED:
        later = "; mmsasp certify can prove its guarantee" if result.best_allocation is not None else ""
        cause = "the result is unknown" if result.status == "unknown" else "the run was interrupted"
        cli.say(f"no certificate was written, since {cause}{later}")
    elif options.certificate:
        from mmsasp.cli.checking import write_certificate

        return write_certificate(scenario, result, options.certificate, shared.chosen(options), options.jobs, deadline)
    return status


def _print(result: Result, options: Namespace) -> None:
    if options.show_calls or not options.json:
        from mmsasp.cli.progress import show

        if options.show_calls:
            show(
                table(["call", "phase", "question", "answer", "seconds"], _calls(result.trace)), "", stderr=options.json
            )
        if not options.json:
            show(renderable(summary(result, options.show_partitions)))
    if options.json:
        write_whole("-", result_json.write(result))
    sys.stdout.flush()


def _calls(calls: Iterable[Call]) -> Rows:
    rows = []
    for number, call in enumerate(calls, 1):
        needs = ", ".join(f"{printable(key)} >= {exact.show(need)}" for key, need in call.thresholds.items())
        needs += f", {call.demands}" * bool(call.demands)
        if call.restriction and call.phase == "self_reduction":
            good, agents = call.restriction[-1]
            needs = f"... and {printable(good)} to {' or '.join(printable(agent or 'nobody') for agent in agents)}"
        rows.append([str(number), call.phase.replace("_", "-"), needs + "?", call.answer, f"{call.seconds:.3f}"])
    return rows
