"""FreeCAD runs this when it starts."""

import FreeCAD

from orthosat_freecad import FILE_TYPES

FreeCAD.addImportType(FILE_TYPES, "orthosat_freecad.importer")
