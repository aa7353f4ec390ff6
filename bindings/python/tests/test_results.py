"""What solve, check and project return, and what they raise."""

import base64
import json
import math
import pickle
import re
import subprocess
import sys
import typing

import pytest

import orthosat

TUBE = 48068.375


def command(*arguments):
    return subprocess.run([sys.executable, "-m", "orthosat", *arguments], capture_output=True, text=True)


def test_a_drawing_gives_the_commands_report_and_step_file(fixtures, tmp_path):
    drawing = fixtures / "textbook/tube.dxf"
    report = orthosat.solve(drawing)
    assert (report.status, report.sure, report.count, report.complete) == ("solved", True, 1, True)
    assert report.solutions[0].volume == pytest.approx(TUBE)
    assert report.json == json.loads(command("solve", drawing, "--json").stdout)
    command("solve", drawing, "--out", tmp_path, "--format", "step")
    assert report.best.export() == (tmp_path / "solution-1.step").read_bytes()


def test_a_doubt_has_its_place_and_a_keyword_settles_it(squares):
    report = orthosat.solve(squares, limit=2)
    assert (report.sure, report.count, len(report.solutions)) == (False, 5, 2)
    (doubt,) = report.doubts
    assert doubt.kind == "ambiguous" and doubt.view in report.views and doubt.points
    assert report.choices == (orthosat.Choice(5, (0, 0, 0), (2, 2, 2)),)
    pinned = orthosat.solve(squares, empty_at=[(1, 0.2, 1), (1, 1, 0.2), (-5, 0, 0)])
    assert pinned.sure and pinned.best.volume == pytest.approx(4)


def test_no_solid_is_a_report_that_says_why(fixtures):
    drawing = fixtures / "models/step-block-faulty.json"
    report = orthosat.solve(drawing)
    assert report.status == "no_solution" and not report.solutions
    with pytest.raises(orthosat.NoSolidError, match=re.escape(report.problems[0].message)):
        _ = report.best


def test_a_repair_names_its_change(brick):
    drawing = json.loads(brick.read_text())
    drawing["views"][0]["lines"].append({"from": [1, 0], "to": [1, 2]})
    brick.write_text(json.dumps(drawing))
    (change,) = orthosat.solve(brick, repair=True).best.changes
    assert (change.kind, change.view, sorted(change.points)) == ("extra_line", "front", [(1, 0), (1, 2)])


def test_corrections_are_taken(fixtures, tmp_path):
    corrections = tmp_path / "fix.json"
    corrections.write_text(json.dumps({"format": 1, "size": 600}))
    drawing = fixtures / "inputs/angle.svg"
    assert orthosat.solve(drawing, corrections=corrections).best.volume == orthosat.solve(drawing, size=600).best.volume
    assert orthosat.solve(drawing, size=600).best.volume > orthosat.solve(drawing).best.volume
    corrections.write_text(json.dumps({"format": 99}))
    with pytest.raises(orthosat.InputError, match=r"fix\.json.*format 99"):
        orthosat.solve(drawing, corrections=corrections)


def test_check_and_project_take_a_file_or_a_solution(fixtures, brick, tmp_path):
    model = fixtures / "models/step-block.off"
    verdict = orthosat.check(fixtures / "models/step-block-faulty.json", model)
    assert not verdict and len(verdict.problems) == 3
    orthosat.project(model, views=["front", "top", "left"], angle="first").save(tmp_path / "sheet.dxf")
    assert orthosat.check(tmp_path / "sheet.dxf", model).matches

    solution = orthosat.solve(brick).best
    assert orthosat.check(brick, solution)
    assert len(json.loads(orthosat.project(solution, normal=(1, 0, 2)).json)["views"]) == 1


@pytest.mark.parametrize(
    ("name", "keywords", "flags_without_a_keyword"),
    [
        ("solve", orthosat.SolveOptions, {"json", "verbose"}),
        ("check", orthosat.CheckOptions, {"json", "verbose", "output", "force"}),
        ("project", orthosat.ProjectOptions, {"json", "output", "force", "format"}),
    ],
)
def test_the_keywords_are_the_flags(name, keywords, flags_without_a_keyword):
    flags = set(re.findall(r"^ +(?:-\w, )?--([\w-]+)", command(name, "-h").stdout, re.MULTILINE)) - {"help"}
    assert {key.replace("_", "-") for key in typing.get_type_hints(keywords)} == flags - flags_without_a_keyword


def test_each_exception_names_its_cause(brick, fixtures, tmp_path):
    with pytest.raises(orthosat.InputError, match=r"absent\.dxf: cannot be read") as caught:
        orthosat.solve(tmp_path / "absent.dxf")
    assert pickle.loads(pickle.dumps(caught.value)).path == tmp_path / "absent.dxf"
    for name, value in [("hidden", "dotted"), ("thickness", -1), ("timeout", math.nan), ("solid_at", [(1, 2)])]:
        with pytest.raises(orthosat.OptionError, match=name.replace("_", "-")):
            orthosat.solve(brick, **{name: value})
    with pytest.raises(TypeError, match="thicknes"):
        orthosat.solve(brick, thicknes=2)
    with pytest.raises(orthosat.StoppedError, match="time limit"):
        orthosat.check(brick, fixtures / "models/step-block.off", timeout=0)
    assert orthosat.solve(brick, timeout=0).status == "stopped"


def test_a_name_is_never_a_flag(drawn, monkeypatch):
    monkeypatch.chdir(drawn("--all.json", front=(4, 2), top=(4, 3), right=(3, 2)).parent)
    assert orthosat.solve("--all.json").best.volume == pytest.approx(24)


def test_saving_keeps_the_users_files(brick, tmp_path):
    solution, path = orthosat.solve(brick).best, tmp_path / "mine.step"
    path.write_text("mine")
    with pytest.raises(orthosat.InputError, match="did not write"):
        solution.save(path)
    assert path.read_text() == "mine"
    solution.save(path, force=True)
    assert path.read_bytes() == solution.export("step")
    with pytest.raises(orthosat.OptionError, match="sldprt"):
        solution.save(tmp_path / "part.sldprt")


def test_a_pickled_report_keeps_its_solids(brick):
    report = orthosat.solve(brick)
    copy = pickle.loads(pickle.dumps(report))
    assert copy.json == report.json and copy.best.export() == report.best.export()
    assert int.from_bytes(copy.best.export("stl")[80:84], "little") == 12


def test_a_notebook_gets_pictures_and_no_markup_of_the_drawing(fixtures, tmp_path):
    markup = "<img src=x onerror=alert(1)>"
    sheet = json.loads((fixtures / "models/step-block-views.json").read_text())
    sheet["views"][0] |= {"name": markup, "direction": [0, -1, 0], "up": [0, 0, 1]}
    (tmp_path / "marked.json").write_text(json.dumps(sheet))
    page = orthosat.solve(tmp_path / "marked.json")._repr_html_()
    assert markup not in page and "&lt;img src=x" in page
    pictures = [base64.b64decode(data) for data in re.findall(r"base64,([^\"]+)", page)]
    assert len(pictures) == 2 and all(b"<path" in picture for picture in pictures)


def test_cadquery_and_build123d_get_the_exact_solid(fixtures):
    solution = orthosat.solve(fixtures / "textbook/tube.dxf").best
    assert solution.to_cadquery().val().Volume() == pytest.approx(TUBE)
    assert solution.to_build123d().volume == pytest.approx(TUBE)
