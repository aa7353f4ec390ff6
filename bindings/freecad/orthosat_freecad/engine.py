"""The way to the Python package `orthosat`, which the user installs beside the add-on."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import FreeCAD

if TYPE_CHECKING:
    from orthosat import Report

# The reports that are kept, so that moving a solid or choosing another solution does not search again.
KEPT = 8


class Unsolved(Exception):
    """There is no solid to show. The message says why."""


def solve(drawing: str, options: Mapping[str, Any]) -> Report:
    files = [Path(name) for name in (drawing, options.get("corrections")) if name]
    stamps = tuple(path.stat().st_mtime_ns for path in files if path.is_file())
    return _solved(drawing, tuple(options.items()), stamps)


@lru_cache(KEPT)
def _solved(drawing: str, options: tuple[tuple[str, Any], ...], _stamps: tuple[int, ...]) -> Report:
    """`_stamps` tells a file from itself after an edit."""
    try:
        from orthosat import Error, solve
    except ImportError as error:
        folder = Path(FreeCAD.getUserAppDataDir(), "AdditionalPythonPackages")
        advice = f'Install its wheel with: pip install --target "{folder}" WHEEL, and start FreeCAD again.'
        raise Unsolved(f"The Python package orthosat cannot be loaded ({error}). {advice}") from error
    try:
        if not FreeCAD.GuiUp:
            return solve(drawing, **dict(options))
        from .dialogs import Waiting

        with Waiting(Path(drawing).name) as waiting:
            return solve(drawing, progress=waiting.show, **dict(options))
    except Error as error:
        raise Unsolved(str(error)) from error
