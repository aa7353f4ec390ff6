"""The keywords of `solve`, `check` and `project`, and the command's arguments that they stand for."""

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

FilePath: TypeAlias = str | os.PathLike[str]
Format: TypeAlias = Literal["step", "iges", "stl", "obj", "3mf", "glb", "gltf", "svg", "dxf"]
Hidden: TypeAlias = Literal["dashed", "solid", "omitted"]
Angle: TypeAlias = Literal["first", "third"]
View: TypeAlias = Literal["front", "top", "right", "left", "bottom", "back", "isometric"]


class ReadOptions(TypedDict, total=False):
    """How to read a drawing. What is left out, or `None`, is found from the drawing."""

    angle: Angle | Literal["auto"] | None
    hidden: Hidden | Literal["auto"] | None
    units: Literal["mm", "cm", "m", "in"] | None
    scale: str | None
    """Drawn to true, such as "1:2"."""
    size: float | None
    """The part's longest side."""
    thickness: float | None
    """Of a plate that is drawn in one view."""
    tolerance: float | None
    page: int | None
    """Counted from 1."""
    layer: str | Sequence[str] | None
    ignore_layer: str | Sequence[str] | None
    hidden_layer: str | Sequence[str] | None
    view: Mapping[str, Sequence[float]] | None
    """Each view's name, and its window on the sheet as (x0, y0, x1, y1)."""
    corrections: FilePath | None
    """A file of corrections, as the browser page saves it."""


class CheckOptions(ReadOptions, total=False):
    """The keywords of `check`."""

    timeout: float | None
    """In seconds."""


class SolveOptions(CheckOptions, total=False):
    """The keywords of `solve`."""

    repair: bool
    approximate: bool
    nonmanifold: bool
    single_body: bool
    solid_at: Sequence[Sequence[float]] | None
    """Points (x, y, z) that lie in the material."""
    empty_at: Sequence[Sequence[float]] | None
    limit: int | None
    """How many solutions to list. The default is 100."""
    all: bool
    out: FilePath | None
    """A folder for the solutions and report.html."""
    format: Format | Sequence[Format] | None
    chord_error: float | None


class ProjectOptions(TypedDict, total=False):
    """The keywords of `project`."""

    views: View | Sequence[View] | None
    angle: Angle | None
    hidden: Hidden | None
    tangent_edges: bool
    section: str | None
    """A plane, such as "y=20"."""
    half: str | None
    offset: str | Sequence[str] | None
    normal: Sequence[float] | None
    up: Sequence[float] | None
    yaw: float | None
    pitch: float | None
    roll: float | None
    scale: str | None
    """Of the SVG sheet. DXF and JSON are at true size."""
    timeout: float | None


_ONE_POINT = {"normal", "up"}


def arguments(options: Mapping[str, object], known: Collection[str], *files: FilePath) -> list[str]:
    """The command's arguments. Nothing in a value or a file's name can become a flag."""
    flags: list[str] = []
    for name, value in options.items():
        if name not in known:
            raise TypeError(f"{name!r} is not an option. These are: {', '.join(known)}")
        flag = "--" + name.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif value is not None and value is not False:
            flags.extend(f"{flag}={word}" for word in _words(name, value))
    return [*flags, "--", *map(os.fsdecode, files)]


def _words(name: str, value: object) -> list[str]:
    """A word for each time that the flag is given."""
    if isinstance(value, Mapping):
        return [f"{key}={_word(item)}" for key, item in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str | bytes) and name not in _ONE_POINT:
        return [_word(item) for item in value]
    return [_word(value)]


def _word(value: object) -> str:
    if isinstance(value, str | bytes | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Iterable):
        return ",".join(map(str, value))
    return str(value)
