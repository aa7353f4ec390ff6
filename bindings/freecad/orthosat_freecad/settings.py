"""The properties by which the user steers the engine. Each is the command's flag of that name."""

from typing import Any, NamedTuple

from . import Feature

GROUP = "Drawing"
AUTO = "auto"
# FreeCAD waits for a recompute, so a search must end by itself.
SECONDS = 60.0


class Setting(NamedTuple):
    name: str
    kind: str
    help: str
    initial: object = None


SETTINGS = (
    Setting("Thickness", "Length", "The thickness of a plate that is drawn in one view. 0 takes it from a note."),
    Setting("Size", "Length", "The part's longest side, for a sheet that gives no scale. 0 follows the sheet."),
    Setting("Scale", "String", "The drawing's scale, such as 1:2, whatever the sheet says."),
    Setting("Units", "Enumeration", "The unit of the drawing's lengths.", [AUTO, "mm", "cm", "m", "in"]),
    Setting("Angle", "Enumeration", "How the views are placed.", [AUTO, "first", "third"]),
    Setting("Hidden", "Enumeration", "What is done with hidden edges.", [AUTO, "dashed", "solid", "omitted"]),
    Setting("Tolerance", "Length", "How far apart two points may be and still be one. 0 finds it from the drawing."),
    Setting("Page", "Integer", "The page of a PDF or TIFF file, counted from 1. 0 reads them all."),
    Setting("Corrections", "File", "A file of corrections, as orthosat's browser page saves it."),
    Setting("Repair", "Bool", "If no solid has this drawing, take that of the nearest drawing that has one."),
    Setting("Approximate", "Bool", "If there is no exact solid, take the closest that can be built."),
    Setting("Timeout", "Float", "The seconds after which the search stops.", SECONDS),
)


def add_to(feature: Feature) -> None:
    for setting in SETTINGS:
        feature.addProperty(f"App::Property{setting.kind}", setting.name, GROUP, setting.help)
        if setting.initial is not None:
            setattr(feature, setting.name, setting.initial)


def options(feature: Feature) -> dict[str, Any]:
    """The keywords for `orthosat.solve`, without those that are left at zero, empty or auto."""
    values = {setting.name.lower(): _plain(getattr(feature, setting.name)) for setting in SETTINGS}
    return {name: value for name, value in values.items() if value and value != AUTO}


def _plain(value: object) -> object:
    """A length as its number of millimetres."""
    return getattr(value, "Value", value)
