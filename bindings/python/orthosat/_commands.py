"""`solve`, `check` and `project`.

Each releases the GIL while it works, and raises `KeyboardInterrupt` on Ctrl-C. Its `progress` is called on the caller's
thread with the name of the stage, about 20 times a second. An exception from that stops the job and is passed on.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from . import _native, _results
from ._errors import NoSolidError
from ._options import CheckOptions, FilePath, ProjectOptions, SolveOptions, arguments
from ._results import Projection, Report, Verdict
from ._solution import Solution, step_file

if TYPE_CHECKING:
    from typing_extensions import Unpack

Progress: TypeAlias = Callable[[str], object]


def solve(drawing: FilePath, *, progress: Progress | None = None, **options: Unpack[SolveOptions]) -> Report:
    """Lists the solids that have a drawing, best first.

    A drawing that has none, or a search that reaches its `timeout`, gives a report that says so.
    `InputError` is for a file that cannot be used, and `OptionError` for an option.
    """
    answers = _native.solve(arguments(options, SolveOptions.__annotations__, drawing), progress)
    return _results.report(answers, Path(drawing).absolute())


def check(
    drawing: FilePath, model: FilePath | Solution, *, progress: Progress | None = None, **options: Unpack[CheckOptions]
) -> Verdict:
    """Says whether a model has a drawing, and where not. The model may lie anywhere, turned by any quarter turns.

    It raises as `solve` does, and `StoppedError` at the `timeout`.
    """
    with _file_of(model) as path:
        answer = _native.check(arguments(options, CheckOptions.__annotations__, drawing, path), progress)
    return _results.verdict(answer)


def project(
    model: FilePath | Solution, *, progress: Progress | None = None, **options: Unpack[ProjectOptions]
) -> Projection:
    """Draws the views of a model: by default front, top and right, in third angle, with hidden lines dashed.

    It raises as `check` does, and `NoSolidError` for a wireframe that has no solid.
    """
    with _file_of(model) as path:
        sheets, notes = _native.project(arguments(options, ProjectOptions.__annotations__, path), progress)
    if sheets is None:
        raise NoSolidError("\n".join(notes))
    return Projection(*sheets, tuple(notes), path.absolute())


def _file_of(model: FilePath | Solution) -> AbstractContextManager[Path]:
    return step_file(model) if isinstance(model, Solution) else nullcontext(Path(model))
