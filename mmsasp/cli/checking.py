"""`mmsasp verify`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from mmsasp import cli
from mmsasp.checking.certificate import verify
from mmsasp.cli import options as shared
from mmsasp.formats.result_json import load_result


def add_verify(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    parser.add_argument("result", metavar="RESULT", help="what solve --json printed")
    parser.add_argument("--certificate", metavar="DIR", help="what solve --certificate wrote")
    parser.set_defaults(run=_verify)


def _verify(options: Namespace) -> int:
    findings = verify(shared.scenario(options, options.result), load_result(options.result), options.certificate)
    print("Accepted. This check establishes that:", *findings.established, sep="\n  - ")
    if findings.unchecked:
        print("It does not establish:", *findings.unchecked, sep="\n  - ")
        print("A finished run can prove the rest: solve and verify with --certificate DIR.")
    else:
        print("Nothing in the answer is left unchecked. The counts of oracle calls are taken as stated.")
    return cli.ANSWERED
