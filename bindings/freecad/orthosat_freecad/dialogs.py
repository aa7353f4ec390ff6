"""What the user sees while a drawing is solved, and after. Every label is plain text, for it may quote the drawing."""

import time

import FreeCADGui
from PySide import QtCore, QtGui

from . import Feature
from .engine import Unsolved

TITLE = "orthosat"
# A job that ends sooner than so many seconds shows no window.
PATIENCE = 0.5
# More doubts than this are under the dialog's details.
MOST_DOUBTS = 6
HINT = "A flag such as --thickness is the property of that name. The property Solution chooses between solids."


class Waiting:
    """A window that names the stage of a long job, and has a button to cancel it."""

    def __init__(self, name: str) -> None:
        self._name, self._start = name, time.monotonic()
        self._label = QtGui.QLabel()
        self._label.setTextFormat(QtCore.Qt.PlainText)
        self._dialog = QtGui.QProgressDialog("", "Cancel", 0, 0, FreeCADGui.getMainWindow())
        self._dialog.setLabel(self._label)
        self._dialog.setWindowTitle(TITLE)
        self._dialog.setWindowModality(QtCore.Qt.ApplicationModal)

    def __enter__(self) -> "Waiting":
        return self

    def __exit__(self, *_: object) -> None:
        self._dialog.close()
        self._dialog.deleteLater()

    def show(self, stage: str) -> None:
        if time.monotonic() - self._start < PATIENCE:
            return
        self._label.setText(f"{self._name}: {stage}")
        self._dialog.show()
        QtGui.QApplication.processEvents()
        if self._dialog.wasCanceled():
            raise Unsolved("The search was cancelled.")


def present(solid: Feature) -> None:
    """Brings a new solid into view and selects it. If it is not sure, a window says why."""
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(solid)
    view = FreeCADGui.getDocument(solid.Document.Name).ActiveView
    if hasattr(view, "viewIsometric"):
        view.viewIsometric()
        view.fitAll()
    if not solid.Sure:
        show_doubts(solid)


def show_doubts(solid: Feature) -> None:
    """Opens a window that leaves the model free to be turned."""
    box = QtGui.QMessageBox(FreeCADGui.getMainWindow())
    box.setWindowTitle(TITLE)
    box.setIcon(QtGui.QMessageBox.Information if solid.Sure else QtGui.QMessageBox.Warning)
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setText("\n\n".join([solid.Verdict, *solid.Doubts[:MOST_DOUBTS], *([] if solid.Sure else [HINT])]))
    box.setDetailedText("\n\n".join([*solid.Doubts[MOST_DOUBTS:], *solid.Assumptions, *solid.Notes]))
    box.setStandardButtons(QtGui.QMessageBox.Ok)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.setModal(False)
    box.show()
