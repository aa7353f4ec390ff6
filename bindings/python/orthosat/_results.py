"""What `solve`, `check` and `project` return."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from . import _findings, _native, _notebook
from ._errors import NoSolidError, OptionError
from ._findings import Check, Choice, Doubt, Json, Point, Problem
from ._options import Angle, FilePath, Hidden
from ._solution import Body, Solution


@dataclass(frozen=True, eq=False)
class _Reading:
    """How a drawing was read, and what is wrong with it."""

    problems: tuple[Problem, ...] = field(repr=False)
    views: tuple[str, ...] = field(repr=False)
    angle: Angle | None = field(repr=False)
    hidden: Hidden | None = field(repr=False)
    tolerance: float = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    """What was guessed or set aside."""
    warnings: tuple[str, ...] = field(repr=False)
    sheet: str | None = field(repr=False)
    """An SVG picture of the drawing, unless the job was stopped before that was read."""
    json: Json = field(repr=False)
    """All that the command prints with `--json`."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        """What the command prints."""
        return self._text.rstrip("\n")


@dataclass(frozen=True, eq=False)
class Report(_Reading):
    """The solids of a drawing, or why it has none."""

    status: Literal["solved", "repaired", "approximate", "no_solution", "stopped"]
    sure: bool
    """Whether the best solid needs no second look."""
    count: int
    """How many solids are known to exist."""
    complete: bool
    """Whether there are no others."""
    solutions: tuple[Solution, ...] = field(repr=False)
    """Best first."""
    doubts: tuple[Doubt, ...]
    assumptions: tuple[str, ...] = field(repr=False)
    checks: tuple[Check, ...] = field(repr=False)
    choices: tuple[Choice, ...] = field(repr=False)
    advice: str | None = field(repr=False)
    """What would tell the solutions apart."""
    stopped: str | None = field(repr=False)
    """The stage and the limit that ended the job early."""
    other_parts: tuple[Report, ...] = field(repr=False)
    """A report for each further part that the file shows."""

    @property
    def best(self) -> Solution:
        """The first solution. Without one, `NoSolidError` says why."""
        if not self.solutions:
            raise NoSolidError("\n".join(filter(None, [self.stopped, str(self)])))
        return self.solutions[0]

    def _repr_html_(self) -> str:
        solid = self.solutions[0].export("svg").decode() if self.solutions else None
        return _notebook.card(str(self), {"The sheet as it was read": self.sheet, "The best solid": solid})


@dataclass(frozen=True, eq=False)
class Verdict(_Reading):
    """Whether a model has a drawing, and where not. It is true if the model has."""

    matches: bool
    rotation: tuple[Point, Point, Point]
    """The rows of the rotation that turns the model to face as it does in the drawing."""
    translation: Point
    """What is then added to a point to put it in the drawing's frame."""

    def __bool__(self) -> bool:
        return self.matches

    def _repr_html_(self) -> str:
        return _notebook.card(str(self), {"The drawing, with its problems marked": self.sheet})


@dataclass(frozen=True)
class Projection:
    """The views of a model, as the content of a file in each format."""

    dxf: str = field(repr=False)
    svg: str = field(repr=False)
    json: str = field(repr=False)
    notes: tuple[str, ...]
    """What was assumed about the model."""
    _model: Path = field(repr=False, compare=False)

    def save(self, path: FilePath, *, force: bool = False) -> None:
        """Writes the format that the name ends in. Only `force` replaces a file that orthosat did not write."""
        content = {".dxf": self.dxf, ".svg": self.svg, ".json": self.json}.get(Path(path).suffix.lower())
        if content is None:
            raise OptionError(f"{Path(path)}: the name does not end in .dxf, .svg or .json")
        _native.save(path, content.encode(), force, self._model)

    def _repr_html_(self) -> str:
        return _notebook.card("\n".join(self.notes), {"The views": self.svg})


def report(answers: Sequence[_native.Answer], drawing: Path) -> Report:
    """The report on the first of a file's parts, which holds those on the others."""
    first = answers[0]
    data = json.loads(first.json)
    others = tuple(report([answer], drawing) for answer in answers[1:])
    if others:
        data["other_parts"] = [other.json for other in others]
    solids = zip(data["solutions"], first.solids, strict=True)
    return Report(
        **_reading(first, data),
        status=data["status"],
        sure=data["sure"],
        count=data["count"],
        complete=data["complete"],
        solutions=tuple(_solution(item, Body(drawing, solid)) for item, solid in solids),
        doubts=_findings.doubts(data["doubts"]),
        assumptions=tuple(data["assumptions"]),
        checks=_findings.checks(data["checks"]),
        choices=_findings.choices(data["choices"]),
        advice=data["advice"],
        stopped=data["stopped"],
        other_parts=others,
    )


def verdict(answer: _native.Answer) -> Verdict:
    data = json.loads(answer.json)
    x, y, z = map(tuple, data["rotation"])
    translation = tuple(data["translation"])
    return Verdict(**_reading(answer, data), matches=data["matches"], rotation=(x, y, z), translation=translation)


def _reading(answer: _native.Answer, data: Json) -> Json:
    return {
        **{name: data[name] for name in ("angle", "hidden", "tolerance")},
        **{name: tuple(data[name]) for name in ("views", "notes", "warnings")},
        "problems": _findings.problems(data["problems"]),
        "sheet": answer.sheet,
        "json": data,
        "_text": answer.text,
    }


def _solution(item: Json, body: Body) -> Solution:
    plain = {name: item[name] for name in ("volume", "area", "bodies", "faces", "cost", "angle")}
    return Solution(**plain, changes=_findings.problems(item["changes"]), files=tuple(item["files"]), _body=body)
