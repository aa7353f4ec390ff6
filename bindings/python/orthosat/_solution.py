"""A solid that has the drawing, and the ways out of the package for it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from . import _native, _notebook
from ._findings import Problem
from ._options import Angle, FilePath, Format

if TYPE_CHECKING:
    import build123d
    import cadquery


class Body:
    """The engine's solid. It is pickled as its STEP file, which is read again only if another format is asked for."""

    def __init__(self, drawing: Path, content: _native.Solid | bytes) -> None:
        self.drawing = drawing
        self._content = content

    def export(self, format: str, chord_error: float | None = None) -> bytes:
        if isinstance(self._content, bytes) and format.lower() in ("step", "stp"):
            return self._content
        solid = _native.Solid.read(self._content) if isinstance(self._content, bytes) else self._content
        name = self.drawing.stem.encode(errors="replace").decode()
        return solid.export(format, name, chord_error)

    def __reduce__(self) -> tuple[type[Body], tuple[Path, bytes]]:
        return Body, (self.drawing, self.export("step"))


@dataclass(frozen=True, eq=False)
class Solution:
    """One solid that has the drawing. Z is up, and its bounding box starts at the origin."""

    volume: float
    """In cubic millimetres, of the exact solid."""
    area: float
    bodies: int
    faces: int
    cost: int
    """Lower is more plausible."""
    angle: Angle | None
    """The arrangement of views that gives it."""
    changes: tuple[Problem, ...]
    """What must change in the drawing for this solid to have it. Empty unless it is a repair."""
    files: tuple[str, ...]
    """What was written for it, relative to `out`."""
    _body: Body = field(repr=False)

    def export(self, format: Format = "step", *, chord_error: float | None = None) -> bytes:
        """The content of a file. A mesh stays within `chord_error` of the solid."""
        return self._body.export(format, chord_error)

    def save(self, path: FilePath, *, chord_error: float | None = None, force: bool = False) -> None:
        """Writes the format that the name ends in. Only `force` replaces a file that orthosat did not write."""
        content = self._body.export(Path(path).suffix.removeprefix("."), chord_error)
        _native.save(path, content, force, self._body.drawing)

    def to_cadquery(self) -> cadquery.Workplane:
        """The exact solid in CadQuery, which must be installed."""
        import cadquery

        with step_file(self) as path:
            return cadquery.importers.importStep(str(path))

    def to_build123d(self) -> build123d.Shape:
        """The exact solid in build123d, which must be installed."""
        import build123d

        with step_file(self) as path:
            return build123d.import_step(path)

    def _repr_html_(self) -> str:
        caption = f"Volume {self.volume:.6g} mm³, area {self.area:.6g} mm², {self.faces} faces"
        return _notebook.card(caption, {"The solid": self.export("svg").decode()})


@contextmanager
def step_file(solution: Solution) -> Iterator[Path]:
    """A temporary file that holds the solid."""
    with TemporaryDirectory(prefix="orthosat-") as folder:
        path = Path(folder, "solution.step")
        path.write_bytes(solution.export("step"))
        yield path
