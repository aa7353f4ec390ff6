"""Turns the orthographic views of an engineering drawing into every solid that has those views.

    report = orthosat.solve("bracket.pdf")
    print(report.sure, report.solutions[0].volume)
    report.solutions[0].save("bracket.step")

Each keyword is the command's flag of that name. Lengths are in millimetres.
"""

from ._commands import check, project, solve
from ._errors import DefectError, Error, InputError, NoSolidError, OptionError, StoppedError
from ._findings import Check, Choice, Doubt, Problem
from ._native import VERSION as _VERSION
from ._options import CheckOptions, ProjectOptions, ReadOptions, SolveOptions
from ._results import Projection, Report, Verdict
from ._solution import Solution

__version__ = _VERSION

__all__ = [
    "Check",
    "CheckOptions",
    "Choice",
    "DefectError",
    "Doubt",
    "Error",
    "InputError",
    "NoSolidError",
    "OptionError",
    "Problem",
    "ProjectOptions",
    "Projection",
    "ReadOptions",
    "Report",
    "Solution",
    "SolveOptions",
    "StoppedError",
    "Verdict",
    "check",
    "project",
    "solve",
]
