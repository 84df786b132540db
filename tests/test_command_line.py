import json
import os
import subprocess
import sys

import pytest
from msgspec.structs import replace

from ossatura.base.errors import Ref
from ossatura.model.edits import add, set_field
from ossatura.model.file import save_project, to_text
from ossatura.model.sections import ByNumbers
from ossatura.model.templates import regular_frame
from ossatura_app.cli import _unexpected, main
from support.calculated import PALAZZINA, small_frame

PORTAL = regular_frame([5], [], [3])
PINNED_FEET = set_field(PORTAL, [Ref("nodes", "P1_0"), Ref("nodes", "P2_0")], "restraints", "111000")


def calc(project, tmp_path, capsys, *flags):
    save_project(project, path := tmp_path / "telaio è.ossatura")
    status = main(["calc", str(path), "--json", "-", *flags])
    out, err = capsys.readouterr()
    return status, json.loads(out), err


def test_palazzina_is_verified_without_a_display_or_any_window_library(tmp_path):
    script = (
        "import sys; from ossatura_app.cli import main; status = main(sys.argv[1:]);"
        "assert not {'PySide6', 'vtkmodules', 'ezdxf', 'reportlab'} & set(sys.modules); sys.exit(status)"
    )
    bare = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-c", script, "calc", PALAZZINA, "--json", tmp_path / "out.json"]
    done = subprocess.run(command, capture_output=True, text=True, env=bare, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    design = json.loads((tmp_path / "out.json").read_text())["design"]
    assert (design["failed"], design["not_checked"]) == (0, 0)
    assert 80 < design["steel_kg"] / design["concrete_m3"] < 160


def test_a_failing_check_gives_status_1_and_its_cure(tmp_path, capsys):
    status, values, err = calc(set_field(small_frame(), [Ref("sections", "45x45")], "b", 0.2), tmp_path, capsys)
    assert status == 1
    assert values["design"]["failed"] > 0
    assert "FAILED" in err


def test_a_member_that_cannot_be_checked_gives_status_1(tmp_path, capsys):
    project = add(PORTAL, "sections", {"IPE": ByNumbers(area=0.1, Iy=2e-3, Iz=1e-3, J=1e-3)})
    status, values, err = calc(set_field(project, [Ref("beams", "T1-2_1")], "section", "IPE"), tmp_path, capsys)
    assert status == 1
    assert values["design"]["not_checked"] > 0
    assert "NOT CHECKED" in err


def test_analysis_only_claims_no_check(tmp_path, capsys):
    status, values, err = calc(PORTAL, tmp_path, capsys, "--analysis-only")
    assert (status, "design" in values, "nothing was checked" in err) == (0, False, True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        (to_text(PORTAL)[:300], "not valid JSON"),
        (to_text(PORTAL).replace('"x": 5', '"x": NaN', 1), "not a finite number"),
        (to_text(PORTAL).replace('"x": 5', '"xx": 5', 1), '"xx"'),
        (to_text(PORTAL).replace('"end": "P2_1"', '"end": "P9"', 1), '"P9"'),
        (to_text(PORTAL).replace('"x": 5', '"x": 0'), "zero length"),
        (to_text(PINNED_FEET), "freely"),
        (to_text(replace(PORTAL, columns={}, beams={})), "no columns or beams"),
    ],
    ids=lambda value: value[-18:],
)
def test_bad_input_is_refused_with_its_cause(tmp_path, capsys, text, words):
    (path := tmp_path / "bad.ossatura").write_text(text, "utf-8")
    assert main(["calc", str(path), "--json", str(tmp_path / "out.json")]) == 2
    out, err = capsys.readouterr()
    assert (out, words in err, (tmp_path / "out.json").exists()) == ("", True, False)


def test_an_unexpected_error_is_no_verdict_and_leaves_a_log(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("ossatura_app.cli._unexpected", _unexpected)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("ossatura_app.cli.calc.load_project", lambda _: 1 / 0)
    assert main(["calc", "any.ossatura"]) == 2
    (log,), said = tmp_path.glob("ossatura-*.log"), capsys.readouterr().err
    assert "ZeroDivisionError" in said and str(log) in said and "Traceback" not in said
    assert "Traceback" in log.read_text()
