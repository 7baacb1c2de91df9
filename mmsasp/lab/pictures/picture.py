"""A figure that a notebook can show, also if pyplot has never been imported there."""

from __future__ import annotations

from matplotlib.figure import Figure

from mmsasp.lab.pictures.saving import house_style, rendered


class Picture(Figure):
    def _repr_png_(self) -> bytes:
        with house_style():
            return rendered(self, "png")
