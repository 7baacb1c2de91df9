"""`mmsasp encode`, `mmsasp decode` and `mmsasp encodings`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import Any

from mmsasp import cli
from mmsasp.api.decoding import Decoded, answer_to
from mmsasp.api.exporting import FORMATS, encode
from mmsasp.api.problem import Problem
from mmsasp.cli import options as shared
from mmsasp.core.display import bundle_text, printable, table
from mmsasp.core.exact import show
from mmsasp.formats.files import check_target, reading, write_whole
from mmsasp.formats.json_text import dump, label
from mmsasp.formats.result_json import allocation_data
from mmsasp.translate.asp.programs import encodings_dir

_HEADLINES = {
    "found": "The solver's model is a valid allocation.",
    "none": "The solver says that there is no such allocation.",
    "shares": "The solver's partitions are valid, and it says that they are optimal.",
    "unknown": "The solver did not finish.",
}


def add_encode(parser: ArgumentParser) -> None:
    formats = "lp (an ASP program), facts (its instance), cnf, opb, opb24 (OPB for the competitions) or wcnf (MaxSAT)"
    parser.add_argument("--to", metavar="FORMAT", choices=FORMATS, required=True, help=formats)
    shared.add_output(parser)
    _add_question(parser, "By default, it asks for a maximin share allocation.")
    parser.add_argument("--enumerate", action="store_true", help="with --to lp, ask for every allocation, not for one")
    shared.add_time_limit(parser)
    shared.add_choices(parser, solving=False)
    shared.add_scenario(parser)
    parser.set_defaults(run=_encode)


def add_decode(parser: ArgumentParser) -> None:
    _add_question(parser, "Repeat what encode was given: a solver's output does not say what was asked.")
    shared.add_scenario(parser)
    parser.add_argument("solver_output", metavar="SOLVER_OUTPUT", help="clingo's output, `v` lines, or - for a pipe")
    shared.add_json(parser)
    parser.set_defaults(run=_decode)


def add_encodings(parser: ArgumentParser) -> None:
    parser.set_defaults(run=_encodings)


def _add_question(parser: ArgumentParser, about: str) -> None:
    add = parser.add_argument_group("the question", about).add_argument
    add("--share-of", metavar="AGENT", help="ask for this agent's share")
    add("--threshold", metavar="T", help="with --share-of, ask only whether the share is at least T")
    least = "ask for an allocation worth at least this to each agent that the scenario names, in order"
    add("--thresholds", metavar="T1,T2,...", type=lambda text: text.split(","), help=least)
    shared.add_require(parser)
    shared.add_shares(parser)


def _question(options: Namespace) -> dict[str, Any]:
    names = ("share_of", "threshold", "thresholds", "require", "parts", "rules")
    return {name: getattr(options, name) for name in names}


def _encodings(_: Namespace) -> int:
    print(encodings_dir())
    return cli.ANSWERED


def _encode(options: Namespace) -> int:
    check_target(options.output, options.scenario, options.graph, options.rules, *shared.notion_files(options))
    if options.enumerate:
        options.symmetry, options.leftovers = options.symmetry or "off", options.leftovers or "any"
    text = encode(
        shared.scenario(options, options.rules),
        options.to,
        enumerate_all=options.enumerate,
        choices=shared.chosen(options),
        time_limit=options.time_limit,
        **_question(options),
    )
    write_whole(options.output, text)
    return cli.ANSWERED


def _decode(options: Namespace) -> int:
    problem = Problem.of(shared.scenario(options, options.solver_output, options.rules), **_question(options))
    with reading(options.solver_output) as text:
        decoded = answer_to(problem, text)
    if options.json:
        write_whole("-", dump(_data(decoded)))
    else:
        _print(decoded)
    return cli.UNKNOWN if decoded.status == "unknown" else cli.ANSWERED


def _data(decoded: Decoded) -> dict[str, Any]:
    data: dict[str, Any] = {
        "format": 1,
        "status": decoded.status,
        "allocation": allocation_data(decoded.allocation),
        "values": {agent: show(value) for agent, value in decoded.values.items()},
    }
    if decoded.partitions:
        data["mms"] = {key: show(share) if decoded.optimal else None for key, share in decoded.shares.items()}
        data["partitions"] = {
            key: [list(map(label, b)) for b in bundles] for key, bundles in decoded.partitions.items()
        }
    return data


def _print(decoded: Decoded) -> None:
    from mmsasp.cli import progress

    print(_HEADLINES[decoded.status])
    if decoded.partitions:
        lead = "" if decoded.optimal else "at least "
        rows = [
            [printable(key), lead + show(decoded.shares[key]), " | ".join(map(bundle_text, bundles))]
            for key, bundles in decoded.partitions.items()
        ]
        progress.show("", table(["agent", "share", "partition"], rows))
    if decoded.allocation is not None:
        rows = [
            [printable(a), show(decoded.values[a]), bundle_text(bundle)] for a, bundle in decoded.allocation.items()
        ]
        progress.show("", table(["agent", "value", "bundle"], rows))
