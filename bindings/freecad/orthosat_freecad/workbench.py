"""The workbench and its two commands. The methods have the names that FreeCAD calls."""

import FreeCADGui
from PySide import QtGui

from . import FILE_TYPES, ICON, Feature


class ImportDrawing:
    def GetResources(self) -> dict[str, str]:
        tip = "Find the solid that has the views of a DXF, DWG, PDF or SVG sheet, or of a scan"
        return {"Pixmap": ICON, "MenuText": "Import a drawing as a solid...", "ToolTip": tip}

    def Activated(self) -> None:
        from .importer import import_drawing

        path, _ = QtGui.QFileDialog.getOpenFileName(FreeCADGui.getMainWindow(), "Import a drawing", "", FILE_TYPES)
        if path:
            import_drawing(path)


class ShowDoubts:
    def GetResources(self) -> dict[str, str]:
        tip = "Say what to look at in the selected solid, and how its drawing was read"
        return {"Pixmap": "help-browser", "MenuText": "Show the doubts", "ToolTip": tip}

    def IsActive(self) -> bool:
        return bool(_selected_solids())

    def Activated(self) -> None:
        from .dialogs import show_doubts

        for solid in _selected_solids():
            show_doubts(solid)


class OrthosatWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText = "orthosat"
    ToolTip = "Solids from engineering drawings"
    Icon = ICON

    def Initialize(self) -> None:
        commands = {"Orthosat_Import": ImportDrawing(), "Orthosat_Doubts": ShowDoubts()}
        for name, command in commands.items():
            FreeCADGui.addCommand(name, command)
        self.appendToolbar(self.MenuText, list(commands))
        self.appendMenu(self.MenuText, list(commands))

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def _selected_solids() -> list[Feature]:
    return [feature for feature in FreeCADGui.Selection.getSelection() if hasattr(feature, "Doubts")]
