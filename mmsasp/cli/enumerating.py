"""`mmsasp enumerate`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from contextlib import closing
from typing import Any

from mmsasp import cli
from mmsasp.api import enumerating as enumeration
from mmsasp.cli import options as shared
from mmsasp.core import exact
from mmsasp.core.choices import LEFTOVERS
from mmsasp.core.deadline import Deadline
from mmsasp.core.display import bundle_text, printable
from mmsasp.core.errors import LimitReached
from mmsasp.formats.result_json import allocation_data


def add_enumerate(parser: ArgumentParser) -> None:
    add = parser.add_argument
    shared.add_require(parser)
    add("--count", action="store_true", help="print only the number of allocations")
    add("--limit", metavar="K", type=shared.positive, help="stop after K allocations (default: list all)")
    add("--sample", metavar="K", type=shared.positive, help="print K uniformly random allocations; --seed picks them")
    add("--json", action="store_true", help="print each allocation as a line of JSON")
    shared.add_oracle(parser, "the solver that finds the shares")
    shared.add_resources(parser)
    add = parser.add_argument_group("which allocations count").add_argument
    least = "the least value for each agent that the scenario names, in order (default: the shares)"
    add("--thresholds", metavar="T1,T2,...", type=lambda text: text.split(","), help=least)
    swaps = "on counts allocations once if they only swap the bundles of agents with equal values (default off)"
    add("--symmetry", choices=("on", "off"), default="off", help=swaps)
    apart = "apart skips allocations with an unallocated good next to a bundle (default any)"
    add("--leftovers", choices=LEFTOVERS, default="any", help=apart)
    shared.add_shares(parser)
    shared.add_scenario(parser)
    parser.set_defaults(run=_enumerate)


def _enumerate(options: Namespace) -> int:
    deadline = Deadline(options.time_limit)
    scenario = shared.scenario(options, options.rules)
    settings: dict[str, Any] = {"symmetry": options.symmetry == "on"}
    for name in ("require", "thresholds", "limit", "sample", "leftovers", "parts", "rules", "oracle", "jobs", "seed"):
        settings[name] = getattr(options, name)
    if options.count:
        print(exact.show(enumeration.enumerate(scenario, count=True, time_limit=deadline.left, **settings)))
        return cli.ANSWERED
    listed = 0
    try:
        with closing(enumeration.enumerate(scenario, count=False, time_limit=deadline.left, **settings)) as found:
            for allocation in found:
                if options.json:
                    line = json.dumps(allocation_data(allocation), ensure_ascii=False)
                else:
                    line = " | ".join(
                        f"{printable(agent)}: {bundle_text(goods)}" for agent, goods in allocation.items()
                    )
                print(line, flush=True)
                listed += 1
    except LimitReached as limit:
        progress = f"after {listed} of the draws" if options.sample else f"so there may be more than these {listed}"
        raise LimitReached(f"{limit}, {progress}") from None
    if not options.json and not (options.sample and listed):
        cli.say(f"stopped at the limit of {listed}" if listed == options.limit else f"{listed} in all")
    return cli.ANSWERED
