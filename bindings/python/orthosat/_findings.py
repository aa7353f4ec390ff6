"""What a report says about a drawing, as values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

Json: TypeAlias = Mapping[str, Any]
Point: TypeAlias = tuple[float, float, float]
Polyline: TypeAlias = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Doubt:
    """A reason to look at the best solid again. Its message names the flag, and so the keyword, that settles it."""

    kind: str
    message: str
    view: str | None
    points: Polyline
    """From the lower left corner of the view's bounding box. Empty if the doubt has no place."""


@dataclass(frozen=True)
class Problem:
    """A fault of the drawing, such as a `missing_line`, an `extra_line` or a `wrong_style`."""

    kind: str
    message: str
    view: str
    points: Polyline
    """From the lower left corner of the view's bounding box."""


@dataclass(frozen=True)
class Check:
    """Something that the best solid was held against."""

    against: str
    passed: bool
    message: str


@dataclass(frozen=True)
class Choice:
    """A box in which the solutions differ, whatever is chosen elsewhere."""

    alternatives: int
    low: Point
    high: Point


def doubts(items: Iterable[Json]) -> tuple[Doubt, ...]:
    return tuple(Doubt(item["kind"], item["message"], item.get("view"), _polyline(item)) for item in items)


def problems(items: Iterable[Json]) -> tuple[Problem, ...]:
    return tuple(Problem(item["kind"], item["message"], item["view"], _polyline(item)) for item in items)


def checks(items: Iterable[Json]) -> tuple[Check, ...]:
    return tuple(Check(item["against"], item["passed"], item["message"]) for item in items)


def choices(items: Iterable[Json]) -> tuple[Choice, ...]:
    return tuple(Choice(item["alternatives"], tuple(item["low"]), tuple(item["high"])) for item in items)


def _polyline(item: Json) -> Polyline:
    return tuple((x, y) for x, y in item.get("points", ()))
