"""The engine's solids and places as FreeCAD's shapes."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import FreeCAD
import Part

from . import Shape

if TYPE_CHECKING:
    from orthosat import Doubt, Problem, Solution

# Each view's right and up. Their cross product points at the viewer.
AXES = {
    "front": ((1, 0, 0), (0, 0, 1)),
    "top": ((1, 0, 0), (0, 1, 0)),
    "right": ((0, 1, 0), (0, 0, 1)),
    "left": ((0, -1, 0), (0, 0, 1)),
    "bottom": ((1, 0, 0), (0, -1, 0)),
    "back": ((-1, 0, 0), (0, 0, 1)),
}
# A mark stands off the solid by this share of its diagonal, so that no face hides it.
STAND_OFF = 0.01


def solid(solution: Solution) -> Shape:
    with TemporaryDirectory(prefix="orthosat-") as folder:
        path = Path(folder, "solution.step")
        solution.save(path)
        return Part.read(str(path))


def marks(findings: Iterable[Doubt | Problem], shape: Shape) -> Shape:
    """Each place that is in one of the six views, drawn on that side of the shape's bounding box."""
    box = shape.optimalBoundingBox()
    corners = [box.getPoint(k) for k in range(8)]
    drawn = []
    for finding in findings:
        if finding.view not in AXES or not finding.points:
            continue
        right, up = (FreeCAD.Vector(*axis) for axis in AXES[finding.view])
        out = right.cross(up)
        left, bottom = (min(corner.dot(axis) for corner in corners) for axis in (right, up))
        near = max(corner.dot(out) for corner in corners) + STAND_OFF * box.DiagonalLength
        points = [right * (left + x) + up * (bottom + y) + out * near for (x, y), _ in groupby(finding.points)]
        drawn.append(Part.makePolygon(points) if len(points) > 1 else Part.Vertex(points[0]))
    # FreeCAD complains when it has to draw an empty compound.
    return Part.makeCompound(drawn) if drawn else Part.Shape()
