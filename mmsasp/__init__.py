"""Exact maximin share allocations on graphs.

>>> import mmsasp, networkx as nx
>>> scenario = mmsasp.Scenario(nx.cycle_graph(4), {"Ann": [3, 1, 1, 3], "Bob": {0: 1, 2: "1/2"}})
>>> result = mmsasp.solve(scenario, oracle="asp", strategy="paper")
>>> result.status, result.mms["Bob"], result.oracle_calls.total <= result.oracle_bound
('found', Fraction(1, 2), True)

Only the names in `__all__` are public, and `enumerate`, which is left out so that `import *` does not hide the
built-in. Each is imported on first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from mmsasp.model.version import __version__

if TYPE_CHECKING:
    from mmsasp.asking import ask
    from mmsasp.asp.programs import encodings_dir
    from mmsasp.certificates.writing import certify
    from mmsasp.checking.certificate import verify
    from mmsasp.enumeration import enumerate as enumerate
    from mmsasp.exchange.decoding import decode
    from mmsasp.exchange.exporting import encode
    from mmsasp.experiments.generators import generate
    from mmsasp.experiments.report import report
    from mmsasp.experiments.sweep import experiment
    from mmsasp.formats.loading import load, save
    from mmsasp.formats.result_json import load_result
    from mmsasp.model.choices import Choices
    from mmsasp.model.errors import InputError, LimitReached, VerificationError
    from mmsasp.model.query import Answer, Oracle, Query, SumQuery
    from mmsasp.model.result import Interrupted, Result
    from mmsasp.model.scenario import Scenario
    from mmsasp.pictures.drawing import draw
    from mmsasp.reductions.lexsat import reduce_lexsat
    from mmsasp.reductions.maximal_model import reduce_maximal_model
    from mmsasp.reductions.partition import reduce_partition
    from mmsasp.solving import allocate, shares, solve
    from mmsasp.strategies.share import Share
    from mmsasp.synthesis.search import worst_case

_HOMES = {
    "asking": ["ask"],
    "strategies.share": ["Share"],
    "asp.programs": ["encodings_dir"],
    "checking.certificate": ["verify"],
    "certificates.writing": ["certify"],
    "model.choices": ["Choices"],
    "exchange.decoding": ["decode"],
    "enumeration": ["enumerate"],
    "model.errors": ["InputError", "LimitReached", "VerificationError"],
    "experiments.generators": ["generate"],
    "experiments.report": ["report"],
    "experiments.sweep": ["experiment"],
    "exchange.exporting": ["encode"],
    "formats.loading": ["load", "save"],
    "formats.result_json": ["load_result"],
    "pictures.drawing": ["draw"],
    "model.query": ["Answer", "Oracle", "Query", "SumQuery"],
    "reductions.lexsat": ["reduce_lexsat"],
    "reductions.maximal_model": ["reduce_maximal_model"],
    "reductions.partition": ["reduce_partition"],
    "model.result": ["Interrupted", "Result"],
    "model.scenario": ["Scenario"],
    "solving": ["allocate", "shares", "solve"],
    "synthesis.search": ["worst_case"],
}

__all__ = [
    "Answer",
    "Choices",
    "InputError",
    "Interrupted",
    "LimitReached",
    "Oracle",
    "Query",
    "Result",
    "Scenario",
    "Share",
    "SumQuery",
    "VerificationError",
    "__version__",
    "allocate",
    "ask",
    "certify",
    "decode",
    "draw",
    "encode",
    "encodings_dir",
    "experiment",
    "generate",
    "load",
    "load_result",
    "reduce_lexsat",
    "reduce_maximal_model",
    "reduce_partition",
    "report",
    "save",
    "shares",
    "solve",
    "verify",
    "worst_case",
]


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"mmsasp.{module}"), name)
    raise AttributeError(f"module 'mmsasp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "enumerate"]
