"""The add-on as FreeCAD loads it from its Mod folder. `.ci/python` shows how to run this under freecadcmd."""

import importlib
import json
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import FreeCAD

import orthosat
from orthosat_freecad.importer import import_drawing

ROOT = Path(__file__).resolve().parents[3]
PLATE = """<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="80mm" viewBox="0 0 100 80">
<path d="M10 10H70V30H40V50H10Z" fill="none" stroke="black" stroke-width="0.5"/></svg>"""


class AddOn(unittest.TestCase):
    def setUp(self):
        self.document = FreeCAD.newDocument()
        self.addCleanup(lambda: [FreeCAD.closeDocument(name) for name in FreeCAD.listDocuments()])
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def written(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def ambiguous(self):
        """Two views of a block of 4 x 3 x 2, which four wedges have too."""
        views = []
        for name, height in [("front", 2), ("top", 3)]:
            corners = [[0, 0], [4, 0], [4, height], [0, height]]
            views.append({"name": name, "lines": [{"from": corners[k - 1], "to": corners[k]} for k in range(4)]})
        return self.written("block.json", json.dumps({"format": 1, "views": views}))

    def reopened(self):
        self.document.saveAs(str(self.folder / "saved.FCStd"))
        FreeCAD.closeDocument(self.document.Name)
        return FreeCAD.openDocument(str(self.folder / "saved.FCStd"))

    def test_the_manifest_has_the_engines_version_and_its_files(self):
        manifest = FreeCAD.Metadata(str(ROOT / "package.xml"))
        self.assertEqual(manifest.Version, orthosat.__version__)
        folder = ROOT / manifest.Content["workbench"][0].Subdirectory
        self.assertTrue((ROOT / manifest.Icon).is_file() and (folder / "InitGui.py").is_file())

    def test_file_import_gives_the_exact_solid(self):
        (name,) = (module for module in FreeCAD.getImportType("dxf") if "orthosat" in module)
        importlib.import_module(name).insert(str(ROOT / "fixtures/textbook/tube.dxf"), self.document.Name)
        solid, marks = self.document.Objects
        self.assertTrue(solid.Sure and solid.Shape.isValid())
        self.assertAlmostEqual(solid.Shape.Volume, 48068.375, places=2)
        self.assertEqual((solid.Label, solid.Doubts, marks.Shape.Edges), ("tube", [], []))

    def test_a_doubt_is_listed_and_marked_beside_the_solid(self):
        solid = import_drawing(self.ambiguous())
        self.assertFalse(solid.Sure)
        self.assertIn("nearly as plausible", solid.Doubts[0])
        solid.Placement.Base = FreeCAD.Vector(100, 0, 0)
        self.document.recompute()
        box = solid.InList[0].Shape.BoundBox
        self.assertEqual((round(box.XMin), round(box.XMax), round(solid.Shape.BoundBox.XMin)), (100, 104, 100))
        solid.Solution = 99
        self.document.recompute()
        self.assertTrue(solid.InList[0].Shape.isNull())

    def test_a_saved_document_keeps_its_solid_and_takes_another_choice(self):
        import_drawing(self.ambiguous())
        document = self.reopened()
        solid = document.Objects[0]
        self.assertAlmostEqual(solid.Shape.Volume, 24)
        solid.Solution = 2
        document.recompute()
        self.assertAlmostEqual(solid.Shape.Volume, 12)

    def test_a_drawings_text_cannot_spoil_the_document(self):
        drawing = json.loads(self.ambiguous().read_text())
        drawing["views"][0] |= {"name": "<b>\x03", "from": "front"}
        drawing["views"][0]["lines"].append({"from": [1, 0], "to": [1, 1]})
        import_drawing(self.written("named.json", json.dumps(drawing)))
        self.assertTrue(any("<b>" in doubt for doubt in self.reopened().Objects[0].Doubts))

    def test_a_plate_waits_for_its_thickness_and_loses_its_shape_without_it(self):
        solid = import_drawing(self.written("plate.svg", PLATE), Scale="1:1")
        self.assertTrue(solid.Shape.isNull() and "--thickness" in solid.Verdict, solid.Verdict)
        solid.Thickness = 3
        self.document.recompute()
        self.assertAlmostEqual(solid.Shape.Volume, 5400, places=3)
        solid.Thickness = 0
        self.document.recompute()
        self.assertTrue(solid.Shape.isNull() and not solid.Sure and not solid.isValid())

    def test_a_drawing_without_a_solid_lists_its_problems(self):
        solid = import_drawing(ROOT / "fixtures/models/step-block-faulty.json")
        self.assertEqual(solid.Verdict, "No solid has this drawing.")
        self.assertTrue(solid.Shape.isNull() and any(" view: " in doubt for doubt in solid.Doubts), solid.Doubts)

    def test_a_missing_engine_is_named_with_its_cure(self):
        with mock.patch.dict(sys.modules, {"orthosat": None}):
            solid = import_drawing(self.ambiguous())
        self.assertIn("pip install --target", solid.Verdict)
