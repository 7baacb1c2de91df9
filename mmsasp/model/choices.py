"""The encoding choices that a researcher may compare."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike

from mmsasp.model.errors import InputError, require_choice

SOLVERS = ("asp", "sat")
"""The oracles that take any question. The other methods take no restriction and no sum, and give their witness."""
ORACLES = ("auto", *SOLVERS, "treewidth", "cover", "peel", "tree", "cycle")
ASP_CONNECTIVITY = ("reach", "edge")
CNF_CONNECTIVITY = ("elimination", "layers")
SUMS = ("bdd", "totalizer", "adder", "watchdog", "native")
LEFTOVERS = ("apart", "any")
SAT_SOLVERS = (
    "minisat22",
    "cadical195",
    "cadical300",
    "cadical153",
    "cadical103",
    "glucose42",
    "glucose4",
    "glucose3",
    "gluecard4",
    "gluecard3",
    "lingeling",
    "maplechrono",
    "maplecm",
    "maplesat",
    "mergesat3",
    "minicard",
)


@dataclass(frozen=True)
class Choices:
    """How questions are encoded and solved. None leaves a choice to mmsasp.

    - `connectivity`: "reach" or "edge" in ASP; "elimination" or "layers" in CNF.
    - `sums`: "watchdog", "bdd", "totalizer" or "adder" in CNF; OPB files also take "native".
    - `symmetry`: whether agents of one type take their bundles in a fixed order.
    - `leftovers`: "apart" keeps left-over goods away from allocated ones; "any" admits every allocation.
    - `sat_solver`: a PySAT solver's name.
    - `clingo_options`: more arguments for clingo.
    - `encoding`: the path of your own ASP encoding, which then replaces decide.lp.
    """

    connectivity: str | None = None
    sums: str | None = None
    symmetry: bool = True
    leftovers: str = "apart"
    sat_solver: str | None = None
    clingo_options: tuple[str, ...] = ()
    encoding: str | PathLike[str] | None = None

    def __post_init__(self) -> None:
        if self.connectivity is not None:
            require_choice("connectivity", self.connectivity, ASP_CONNECTIVITY + CNF_CONNECTIVITY)
        if self.sums is not None:
            require_choice("sums", self.sums, SUMS)
        if not isinstance(self.symmetry, bool):
            raise InputError("symmetry must be True or False")
        require_choice("leftovers", self.leftovers, LEFTOVERS)
        if self.sat_solver is not None:
            if str(self.sat_solver).lower().startswith(("kissat", "ks")):
                raise InputError("Kissat ignores assumptions, so it cannot answer our questions soundly")
            require_choice("SAT solver", self.sat_solver, SAT_SOLVERS)
        options = self.clingo_options
        object.__setattr__(self, "clingo_options", tuple(options.split() if isinstance(options, str) else options))


def language_of(choices: Choices) -> str | None:
    """The oracle, asp or sat, to which some choice belongs; None if all suit both."""
    asp = choices.connectivity in ASP_CONNECTIVITY or choices.clingo_options or choices.encoding is not None
    sat = choices.connectivity in CNF_CONNECTIVITY or choices.sums or choices.sat_solver
    if asp and sat:
        raise InputError("these choices mix ASP's (reach, edge, clingo options, an encoding) with CNF's")
    return "asp" if asp else "sat" if sat else None
