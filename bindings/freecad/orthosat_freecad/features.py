"""The two objects of an import: the solid, which follows its properties, and the marks of its doubts."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import FreeCAD
import Part

from . import Document, Feature, engine, settings, shapes
from .engine import Unsolved

if TYPE_CHECKING:
    from orthosat import Report

Item = TypeVar("Item")

# The version of the properties that a saved document holds.
FORMAT = 1
# FreeCAD's bits for a property's type. A change to an output starts no recompute.
READ_ONLY, HIDDEN, OUTPUT = 1, 4, 8
RESULTS = (
    ("String", "Verdict", "Whether the solid is sure, or why there is none."),
    ("Bool", "Sure", "Whether the solid needs no second look."),
    ("StringList", "Doubts", "What to look at. A flag that settles it is the property of that name."),
    ("StringList", "Assumptions", "The conventions that the best solid rests on."),
    ("StringList", "Notes", "How the drawing was read."),
)
MARK_COLOUR = (0.9, 0.1, 0.1)
MARK_PIXELS = 5.0


class DrawingSolid:
    """The behaviour of the solid's object. All its state is in that object's properties."""

    def execute(self, feature: Feature) -> None:
        # A solid of earlier settings must not pass for that of these.
        feature.Shape, feature.Marks, feature.Sure = Part.Shape(), Part.Shape(), False
        feature.Doubts, feature.Assumptions, feature.Notes = [], [], []
        try:
            _build(feature)
        except Unsolved as cause:
            feature.Verdict = _storable(str(cause))
            # FreeCAD does not recompute what depends on an object that has failed.
            for marks in (other for other in feature.InList if isinstance(getattr(other, "Proxy", None), DoubtMarks)):
                marks.Proxy.execute(marks)
            raise Unsolved(feature.Verdict) from None
        finally:
            feature.Label2 = feature.Verdict
        FreeCAD.Console.PrintMessage(f"{feature.Label}: {feature.Verdict}\n")
        for doubt in feature.Doubts:
            FreeCAD.Console.PrintWarning(f"{feature.Label}: {doubt}\n")


class DoubtMarks:
    """The behaviour of the object that shows where a solid's doubts are."""

    def execute(self, feature: Feature) -> None:
        source = feature.Source
        feature.Shape = source.Marks if source else Part.Shape()
        feature.Placement = source.Placement if source else FreeCAD.Placement()
        feature.Label2 = "\n".join(source.Doubts) if source else ""


def add_solid(document: Document, drawing: Path) -> Feature:
    feature = document.addObject("Part::FeaturePython", "DrawingSolid")
    feature.Label = _storable(drawing.stem)
    feature.addProperty("App::PropertyFile", "Drawing", settings.GROUP, "The file that is solved.")
    feature.addProperty("App::PropertyInteger", "Part", settings.GROUP, "Which of the file's parts, counted from 1.")
    feature.addProperty("App::PropertyInteger", "Solution", settings.GROUP, "Which of its solids. 1 is the best.")
    settings.add_to(feature)
    for kind, name, description in RESULTS:
        feature.addProperty(f"App::Property{kind}", name, "Result", description, READ_ONLY | OUTPUT)
    feature.addProperty("Part::PropertyPartShape", "Marks", "Result", "Where the doubts are.", HIDDEN | OUTPUT)
    feature.addProperty("App::PropertyInteger", "Format", "Result", "The version of these properties.", HIDDEN)
    feature.Drawing, feature.Part, feature.Solution, feature.Format = str(drawing), 1, 1, FORMAT
    feature.Proxy = DrawingSolid()
    _show(feature)
    return feature


def add_marks(document: Document, solid: Feature) -> Feature:
    feature = document.addObject("Part::FeaturePython", "DoubtMarks")
    feature.Label = f"Doubts of {solid.Label}"
    feature.addProperty("App::PropertyLink", "Source", settings.GROUP, "The solid whose doubts these are.")
    feature.Source = solid
    feature.Proxy = DoubtMarks()
    _show(feature, LineColor=MARK_COLOUR, PointColor=MARK_COLOUR, LineWidth=MARK_PIXELS, PointSize=MARK_PIXELS)
    return feature


def _show(feature: Feature, **looks: object) -> None:
    if FreeCAD.GuiUp:
        # FreeCAD draws the shape of a scripted object only once its view has a proxy, which may be any value.
        for name, value in {"Proxy": 0, **looks}.items():
            setattr(feature.ViewObject, name, value)


def _build(feature: Feature) -> None:
    first = engine.solve(feature.Drawing, settings.options(feature))
    parts = [first, *first.other_parts]
    report = _chosen(parts, feature.Part, "Part")
    doubts = _doubts(report, feature.Solution)
    notes = [*report.notes, *(warning for warning in report.warnings if warning not in doubts)]
    for name, texts in {"Doubts": doubts, "Assumptions": report.assumptions, "Notes": notes}.items():
        setattr(feature, name, [_storable(text) for text in texts])
    verdict = str(report).partition("\n")[0]
    if not report.solutions:
        raise Unsolved(verdict)
    shape = shapes.solid(_chosen(report.solutions, feature.Solution, "Solution"))
    if not shape.isValid():
        raise Unsolved("FreeCAD does not read this solution as a valid solid.")
    feature.Shape, feature.Marks = shape, shapes.marks([*report.doubts, *report.problems], shape)
    feature.Sure = report.sure and feature.Solution == 1
    if feature.Solution != 1:
        verdict = f"Look at this. It is solution {feature.Solution} of {report.count}."
    if len(parts) > 1:
        verdict += f" This is part {feature.Part} of the file's {len(parts)}; the property Part chooses another."
    feature.Verdict = verdict


def _doubts(report: Report, solution: int) -> list[str]:
    other = [] if solution == 1 else ["This is not the most plausible solid. The rest is said of solution 1."]
    messages = [*other, *(finding.message for finding in report.doubts), *(item.message for item in report.problems)]
    return list(dict.fromkeys(messages))


def _storable(text: str) -> str:
    """FreeCAD cannot open a document that it saved with a control character in a text, and a drawing may have any."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _chosen(items: Sequence[Item], number: int, name: str) -> Item:
    if not 1 <= number <= len(items):
        raise Unsolved(f"The property {name} must be from 1 to {len(items)}.")
    return items[number - 1]
