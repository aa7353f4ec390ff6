"""Importing a drawing. FreeCAD calls `open` and `insert` for File > Open and File > Import."""

from pathlib import Path

import FreeCAD

from . import Document, Feature, features


def import_drawing(path: str | Path, document: Document = None, **properties: object) -> Feature:
    """Adds the drawing's solid and the marks of its doubts to a document, and returns the solid's object.

    `properties` are that object's, such as `Thickness=3`. If there is no solid, the object has no shape and its
    `Verdict` says why. Setting a property then solves again.
    """
    document = document or FreeCAD.ActiveDocument or FreeCAD.newDocument()
    document.openTransaction("Import a drawing as a solid")
    try:
        solid = features.add_solid(document, Path(path).absolute())
        for name, value in properties.items():
            setattr(solid, name, value)
        marks = features.add_marks(document, solid)
    except Exception:
        document.abortTransaction()
        raise
    document.recompute([solid, marks])
    document.commitTransaction()
    if FreeCAD.GuiUp:
        from . import dialogs

        dialogs.present(solid)
    return solid


def open(path: str) -> Document:
    document = FreeCAD.newDocument()
    document.Label = Path(path).stem
    import_drawing(path, document)
    return document


def insert(path: str, document_name: str) -> None:
    import_drawing(path, FreeCAD.listDocuments().get(document_name) or FreeCAD.newDocument(document_name))
