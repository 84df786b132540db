import csv
import io
import random
from collections import Counter

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.shape
import ifcopenshell.validate
import numpy as np
import openpyxl
import pytest
import shapely
from msgspec.structs import replace
from pytest import approx

from ossatura import OssaturaError, calculate, export, rename, save_project
from ossatura.drawings.sheets import tavole
from ossatura.exchange.ifc import ifc_files
from ossatura.exchange.package import DELIVERABLES
from ossatura.exchange.quantities import quantity_files
from ossatura.model.frame import Beam, Column, Level, Node
from ossatura.model.placement import place
from ossatura.model.report_options import Prices
from ossatura.pipeline.quantities import cost, quantities, total
from ossatura.pipeline.takeoff import Takeoff
from ossatura_app.cli import main
from support.calculated import small_calculation, small_frame
from support.frames import rectangle, structure
from support.piles import column_on_piles
from support.rafts import box, frame_on_raft, posts
from support.reports import docx_text, pdf_text

HOSTILE = ("=1+1", r"\P", "%%c", "<b>'&")


def volume(project):
    placement = place(project)
    return sum(Takeoff(project, placement).volumes)


def ifc_of(calculation):
    return ifcopenshell.file.from_string(ifc_files(calculation)["struttura.ifc"].decode())


def assert_valid(model, rules=False):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, logger, express_rules=rules)
    assert logger.statements == []


def shape_of(element):
    return ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)


@pytest.mark.parametrize("seed", range(4))
def test_walls_and_beams_that_cross_are_the_union_of_their_bodies(seed):
    draw, nodes, walls, beams = random.Random(seed), {}, {}, {}
    for name in "ABCDE":
        x, y = draw.uniform(0, 2.5), draw.uniform(0, 2.5)
        nodes |= {name + level: Node(level=level, x=x, y=y) for level in "01"}
        walls[name] = Column(start=name + "0", end=name + "1", section="W", angle=draw.uniform(0, 180))
    for first, last in ("AB", "BC", "CA", "DE", "AD"):
        beams[first + last] = Beam(start=first + "1", end=last + "1", section="F")
    sections, levels = {"W": rectangle(2.0, 0.25), "F": rectangle(0.8, 0.24)}, {"0": Level(z=0.0), "1": Level(z=3.0)}
    project = structure(levels=levels, nodes=nodes, columns=walls, beams=beams, sections=sections, rigid_joints=True)
    placement = place(project)
    feet = shapely.union_all([shapely.Polygon(placement.footprint(wall)) for wall in range(5)])
    strips = [
        shapely.LineString([placement.start[b, :2], placement.end[b, :2]]).buffer(0.4, cap_style="flat")
        for b in range(5, 10)
    ]
    assert volume(project) == approx(2.76 * feet.area + 0.24 * shapely.union_all([feet, *strips]).area)


def test_a_rib_counts_only_for_what_stands_out_of_its_raft():
    project = replace(frame_on_raft(), raft_zones={})
    first, second = [name for name, node in project.nodes.items() if node.level == project.levels_upward()[0]][:2]
    (raft,) = project.rafts.values()
    sections = {**project.sections, "R": replace(next(iter(project.sections.values())), b=0.4, h=raft.thickness + 0.3)}
    ribbed = replace(
        project, sections=sections, beams={**project.beams, "N": Beam(start=first, end=second, section="R")}
    )
    length = np.linalg.norm(np.subtract(project.position(first), project.position(second)))
    assert volume(ribbed) - volume(project) == approx(0.4 * 0.3 * length)


def test_a_frame_and_a_raft_measured_by_hand():
    calculation = calculate(posts(box(0, 0, 3, 2), [(1.5, 1.0)], load=300.0))
    (raft,) = calculation.project.rafts.values()
    plan, line = shapely.Polygon(raft.outline), next(q for q in quantities(calculation) if q.group.kind.key == "raft")
    assert line.amounts[:3] == approx((plan.area * raft.thickness, plan.length * raft.thickness, 0.1 * plan.area))
    columns = total(q for q in quantities(small_calculation()) if q.group.kind.key == "column")
    assert columns[:3] == approx((6 * 6.2 * 0.45**2, 6 * 6.2 * 4 * 0.45, 0))


def test_schedule_quantities_ifc_and_checks_have_the_same_bars():
    calculation, checked, weights = small_calculation(), Counter(), Counter()
    for piece in (piece for group in calculation.reinforcement for piece in calculation.pieces(group)):
        checked[piece.shape.diameter] += piece.count
        weights[piece.shape.diameter] += piece.weight
    model, modelled, measured = ifc_of(calculation), Counter(), Counter()
    for bar in model.by_type("IfcReinforcingBar"):
        for copy in bar.Representation.Representations[0].Items:
            (disk,) = copy.MappingSource.MappedRepresentation.Items
            length = np.linalg.norm(
                np.diff([point.Coordinates for point in disk.Directrix.Points], axis=0), axis=1
            ).sum()
            modelled[round(2000 * disk.Radius)] += 1
            measured[round(2000 * disk.Radius)] += 7850 * np.pi * disk.Radius**2 * length
    assert modelled == checked and dict(measured) == approx(dict(weights), rel=2e-3)
    files = quantity_files(calculation)
    head, *_, last = openpyxl.load_workbook(io.BytesIO(files["computo.xlsx"]))["Per piano"].values
    totals = dict(zip(head, last, strict=True))
    assert {size: totals[f"Ø{size} (kg)"] for size in weights} == approx(dict(weights))
    assert (totals["Calcestruzzo (m³)"], totals["Acciaio per armature (kg)"]) == approx(
        (calculation.concrete_m3, calculation.steel_kg)
    )
    assert f"{calculation.steel_kg:.3f}".replace(".", ",") in files["computo.csv"].decode().split("Totale")[-1]
    assert sum(entry.weight for sheet in tavole(calculation) for entry in sheet.schedule) == approx(
        calculation.steel_kg, rel=1e-3
    )
    assert cost(calculation, Prices(concrete=100, steel=2)) == approx(
        100 * calculation.concrete_m3 + 2 * calculation.steel_kg
    )


def test_ifc_bodies_and_bars_are_where_the_model_has_them():
    calculation = small_calculation()
    model = ifc_of(calculation)
    shapes = [shape_of(member) for member in (*model.by_type("IfcColumn"), *model.by_type("IfcBeam"))]
    assert sum(ifcopenshell.util.shape.get_volume(shape.geometry) for shape in shapes) == approx(
        calculation.concrete_m3
    )
    slab = shape_of(model.by_type("IfcSlab")[0])
    assert sorted(set(np.round(slab.geometry.verts[2::3], 6))) == approx([3.2 - 0.24, 3.2])
    piece, bar = (
        calculation.pieces(calculation.reinforcement.groups[0])[0],
        shape_of(model.by_type("IfcReinforcingBar")[0]),
    )
    points = np.reshape(bar.geometry.verts, (-1, 3))
    assert points.min(axis=0) == approx(piece.polylines().min(axis=(0, 1)), abs=0.015)
    assert points.max(axis=0) == approx(piece.polylines().max(axis=(0, 1)), abs=0.015)
    assert all(ifcopenshell.util.element.get_container(element) for element in model.by_type("IfcElement"))


def test_the_ifc_of_a_cap_on_piles_meets_the_rules_of_the_schema():
    calculation = calculate(column_on_piles(piles=2))
    model = ifc_of(calculation)
    assert_valid(model, rules=True)
    assert [len(model.by_type(kind)) for kind in ("IfcFooting", "IfcPile", "IfcColumn")] == [1, 2, 1]


def test_names_stay_text_everywhere(tmp_path):
    project = replace(small_frame(), title=" ".join(HOSTILE))
    project = rename(project, "columns", dict(zip(project.columns, HOSTILE, strict=False)))
    export(calculate(project), tmp_path, "report,quantities,ifc")
    texts = (
        " ".join(pdf_text((tmp_path / "relazione-di-calcolo.pdf").read_bytes())[2:]),
        docx_text((tmp_path / "relazione-di-calcolo.docx").read_bytes()),
    )
    assert all(name in text for name in HOSTILE for text in texts)
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "computo.xlsx") for row in sheet for cell in row]
    assert set(HOSTILE) <= {cell.value for cell in cells} and all(cell.data_type != "f" for cell in cells)
    rows = list(csv.reader((tmp_path / "computo.csv").read_text("utf-8-sig").splitlines(), delimiter=";"))
    assert "'=1+1" in {cell for row in rows for cell in row}
    model = ifcopenshell.open(tmp_path / "struttura.ifc")
    assert set(HOSTILE) <= {column.Name for column in model.by_type("IfcColumn")}
    assert_valid(model)


def test_without_the_extra_the_rest_is_written_and_ifc_alone_is_refused(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(DELIVERABLES, "ifc", DELIVERABLES["ifc"]._replace(needs=("not_installed", "ifc")))
    monkeypatch.delitem(DELIVERABLES, "drawings")
    monkeypatch.delitem(DELIVERABLES, "report")
    with pytest.raises(OssaturaError, match=r"pip install .ossatura\[ifc\]"):
        export(small_calculation(), tmp_path, "ifc")
    save_project(small_frame(), tmp_path / "a.ossatura")
    assert main(["export", str(tmp_path / "a.ossatura"), "--out", str(tmp_path / "out")]) == 0
    assert "pip install" in capsys.readouterr().out
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"computo.xlsx", "computo.csv"}
