"""The FreeCAD add-on. FreeCAD imports this at every start, so the engine is loaded only when a drawing is solved."""

from pathlib import Path
from typing import Any, TypeAlias

FILE_TYPES = "Drawing as a solid (*.dxf *.dwg *.pdf *.svg *.tif *.tiff *.png *.jpg *.jpeg)"
ICON = str(Path(__file__).parent.with_name("orthosat.svg"))

# FreeCAD has no type stubs. These names say what is meant.
Document: TypeAlias = Any
Feature: TypeAlias = Any
Shape: TypeAlias = Any
