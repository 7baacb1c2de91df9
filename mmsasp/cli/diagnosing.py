"""`mmsasp check-encoding` and `mmsasp explain`."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from contextlib import redirect_stdout

from mmsasp import cli
from mmsasp.cli import options as shared
from mmsasp.core.deadline import Deadline
from mmsasp.core.display import renderable
from mmsasp.core.errors import InputError
from mmsasp.core.result import Interrupted
from mmsasp.core.scenario import Scenario
from mmsasp.formats.files import check_target, write_whole
from mmsasp.formats.json_text import dump
from mmsasp.formats.loading import save


def add_check_encoding(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("encoding", metavar="FILE", help="an ASP program as for solve --encoding, or an oracle as FILE.py:NAME")
    shared.add_time_limit(parser, 20)
    add("--chores", action="store_true", help="test on negative and mixed values, in place of goods")
    add("--large", action="store_true", help="test on large values, which past 2**27 arrive as digit/4 facts")
    add("--seed", metavar="N", type=int, default=0, help="the seed of the random inputs (default 0)")
    add("-o", "--output", metavar="SCENARIO", help="save the scenario that it gets wrong, if there is one")
    shared.add_json(parser)
    parser.set_defaults(run=_check_encoding)


def add_explain(parser: ArgumentParser) -> None:
    shared.add_require(parser)
    parser.add_argument("--shrink", action="store_true", help="also find a smaller scenario with no fair allocation")
    parser.add_argument("-o", "--output", metavar="SCENARIO", help="save the smaller scenario; implies --shrink")
    shared.add_json(parser)
    shared.add_shares(parser)
    shared.add_oracle(parser)
    shared.add_resources(parser)
    shared.add_scenario(parser)
    parser.set_defaults(run=_explain)


def _check_encoding(options: Namespace) -> int:
    from mmsasp.lab.diagnosis import checking

    _check_output(options, options.encoding, options.encoding.rpartition(":")[0] or None)
    deadline, status = Deadline(options.time_limit), cli.ANSWERED
    with cli.status_line() as watch, redirect_stdout(sys.stderr):  # an oracle may print
        try:
            check = checking.checked(options.encoding, deadline, options.chores, options.large, options.seed, watch)
        except Interrupted as stop:
            check, status = stop.result, cli.INTERRUPTED
    _save(check.scenario, options, "no fault was found")
    if options.json:
        write_whole("-", dump(checking.to_data(check)))
    else:
        print(check, file=sys.stderr if options.output == "-" else sys.stdout)
    return status or (cli.REJECTED if check.fault else cli.ANSWERED)


def _explain(options: Namespace) -> int:
    from mmsasp.lab.diagnosis import explaining

    deadline, shrinks = Deadline(options.time_limit), options.shrink or options.output is not None
    _check_output(options, options.scenario, options.graph, options.rules, *shared.notion_files(options))
    scenario = shared.scenario(options, options.rules)
    settings = {name: getattr(options, name) for name in ("parts", "rules", "oracle", "jobs", "seed")}
    settings["time_limit"] = deadline.left
    with cli.status_line() as watch, redirect_stdout(sys.stderr):
        try:
            found = explaining.explained(scenario, shared.required(options), shrinks, watch, **settings)
            status = cli.UNKNOWN if found.reason else cli.ANSWERED
        except Interrupted as stop:
            found, status = stop.result, cli.INTERRUPTED
    _save(found.scenario, options, f"the status is {found.status}")
    if options.json:
        write_whole("-", dump(explaining.to_data(found)))
    else:
        from mmsasp.cli.progress import show

        show(renderable(explaining.summary(found)), stderr=options.output == "-")
    return status


def _check_output(options: Namespace, *inputs: str | None) -> None:
    check_target(options.output, *inputs)
    if options.output == "-" and options.json:
        raise InputError("the JSON holds the scenario, so -o - cannot go with --json")


def _save(scenario: Scenario | None, options: Namespace, why_not: str) -> None:
    if options.output and scenario:
        save(scenario, options.output)
    elif options.output:
        cli.say(f"{options.output} was not written, since {why_not}")
