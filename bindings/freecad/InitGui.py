"""FreeCAD runs this when it starts with a window."""

import FreeCADGui

from orthosat_freecad.workbench import OrthosatWorkbench

FreeCADGui.addWorkbench(OrthosatWorkbench())
