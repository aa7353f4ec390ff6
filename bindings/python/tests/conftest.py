import json
from pathlib import Path

import pytest


def _frame(name, width, height):
    corners = [[0, 0], [width, 0], [width, height], [0, height]]
    return {"name": name, "lines": [{"from": corners[k - 1], "to": corners[k]} for k in range(4)]}


@pytest.fixture
def fixtures():
    return Path(__file__).parents[3] / "fixtures"


@pytest.fixture
def drawn(tmp_path):
    """Writes a drawing whose views are rectangles, each given as (width, height)."""

    def write(name, **views):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps({"format": 1, "views": [_frame(view, *size) for view, size in views.items()]}))
        return path

    return write


@pytest.fixture
def brick(drawn):
    return drawn("brick.json", front=(4, 2), top=(4, 3), right=(3, 2))


@pytest.fixture
def squares(drawn):
    """The cube has these views, and so have four wedges."""
    return drawn("squares.json", front=(2, 2), top=(2, 2))


@pytest.fixture
def endless(tmp_path):
    """Two views of a grid, which have more solids than `all` can ever list."""
    cells = 12
    rows = [{"from": [0, k], "to": [cells, k]} for k in range(cells + 1)]
    columns = [{"from": [k, 0], "to": [k, cells]} for k in range(cells + 1)]
    path = tmp_path / "grid.json"
    views = [{"name": name, "lines": rows + columns} for name in ("front", "top")]
    path.write_text(json.dumps({"format": 1, "views": views}))
    return path
