"""Seeded buildings of the kind an engineer would draw, and the same buildings turned, mirrored or renumbered.

Nodes are "P{line}_{level}", a column has the name of its head, and beams are "T{line}-{line}_{level}".
"""

import math
import random
from itertools import accumulate, product

from msgspec.structs import replace

from ossatura.model.floors import Balcony, BalconyType, Floor, FloorType
from ossatura.model.frame import FIXED, FREE, Beam, Column, JointZones, Level, Node, Offsets, Releases
from ossatura.model.infill import Infill, InfillType
from ossatura.model.loads import LineLoad, LoadCase, NodeLoad, PointLoad, StoreyLoad, ThermalLoad
from ossatura.model.project import Project, Settings
from ossatura.model.sections import Circle, LSection, Rectangle, TSection
from ossatura.model.seismic import Hazard, Seismic

CONCRETE = "C28/35"
SIZES = ("40x50", "45x45", "40x60", "30x50", "35x55", "30x200", "150x30")


def random_building(
    seed, *, storeys=None, rigid_joints=True, walls=False, all_loads=False, oddities=False, seismic=True
):
    """Two or three bays each way, a little out of square, perhaps with a setback.

    `walls` adds two walls and an L-shaped composite one. `all_loads` adds balconies, infill and every kind of written
    load. `oddities` adds a deformable top floor under a ridge, a planted column, springs, releases, offsets,
    eccentric members and shaped sections: such a building is sound, but need not be one that can be designed.
    """
    draw = random.Random(seed)
    count = storeys or draw.randint(2, 3)
    plan = _Plan(draw, count)
    project = _frame(draw, plan, rigid_joints)
    if walls:
        project = _with_walls(project, plan)
    if oddities:
        project = _with_oddities(draw, project, plan)
    if all_loads:
        project = _with_all_loads(draw, project, plan)
    ag = round(draw.uniform(0.08, 0.17), 3)
    hazard = {"SLD": Hazard(ag=round(0.38 * ag, 3), F0=2.45, Tc_star=0.28), "SLV": Hazard(ag=ag, F0=2.42, Tc_star=0.33)}
    earthquake = Seismic(soil=draw.choice("BC"), q=(3.0, 2.7), hazard=hazard)
    return replace(project, title=f"Edificio {seed}", seismic=earthquake if seismic else None)


class _Plan:
    def __init__(self, draw, storeys):
        self.storeys = storeys
        self.xs, self.ys = (
            list(accumulate((round(draw.uniform(3.8, 5.4), 2) for _ in range(draw.randint(2, 3))), initial=0.0))
            for _ in "xy"
        )
        self.zs = list(accumulate((round(draw.uniform(3.0, 3.5), 2) for _ in range(storeys)), initial=0.0))
        self.flare = draw.choice([0, 0, 0.04])
        self.setback = storeys > 1 and draw.random() < 0.4

    def has(self, i, j, k):
        last = len(self.xs) - 1, len(self.ys) - 1
        return i <= last[0] and j <= last[1] and not (self.setback and k == self.storeys and (i, j) == last)

    def line(self, i, j):
        return 1 + i + j * len(self.xs)

    def node(self, i, j, k):
        return f"P{self.line(i, j)}_{k}"

    def beam(self, one, two, k):
        return f"T{self.line(*one)}-{self.line(*two)}_{k}"

    def point(self, i, j):
        return round(self.xs[i] * (1 + self.flare * j), 3), round(self.ys[j], 3)


def _frame(draw, plan, rigid_joints):
    nodes, columns, beams, floors = {}, {}, {}, {}
    grid = list(product(range(len(plan.xs)), range(len(plan.ys))))
    kinds = {at: {"section": draw.choice(SIZES[:3]), "angle": draw.choice([0, 90])} for at in grid}
    for k, (i, j) in product(range(plan.storeys + 1), grid):
        if not plan.has(i, j, k):
            continue
        here, (x, y) = plan.node(i, j, k), plan.point(i, j)
        nodes[here] = Node(level=str(k), x=x, y=y, restraints=FREE if k else FIXED)
        if k == 0:
            continue
        columns[here] = Column(start=plan.node(i, j, k - 1), end=here, **kinds[i, j])
        for other in ((i + 1, j), (i, j + 1)):
            if plan.has(*other, k):
                section = "30x50" if k == plan.storeys else "35x55"
                beams[plan.beam((i, j), other, k)] = Beam(start=here, end=plan.node(*other, k), section=section)
        if plan.has(i + 1, j + 1, k):
            ring = (here, plan.node(i + 1, j, k), plan.node(i + 1, j + 1, k), plan.node(i, j + 1, k))
            use = "tetto" if k == plan.storeys else "tipo"
            floors[f"S{plan.line(i, j)}_{k}"] = Floor(nodes=ring, type=use, angle=draw.choice([0, 90]))
    sides = {name: [int(side) / 100 for side in name.split("x")] for name in SIZES}
    return Project(
        settings=Settings(rigid_joints=rigid_joints),
        sections={name: Rectangle(b=b, h=h, concrete=CONCRETE) for name, (b, h) in sides.items()},
        levels={str(k): Level(z=round(z, 2), rigid=k > 0) for k, z in enumerate(plan.zs)},
        nodes=nodes,
        columns=columns,
        beams=beams,
        floors=floors,
        load_cases={"G1": LoadCase(kind="G1"), "G2": LoadCase(kind="G2"), "QA": LoadCase(kind="Q", category="A")},
        floor_types={
            "tipo": FloorType(loads={"G1": 3.0, "G2": 2.6, "QA": 2.0}),
            "tetto": FloorType(loads={"G1": 3.0, "G2": 1.5, "QA": 2.0}, two_way_share=draw.choice([0, 0.2])),
        },
    )


def _changed(entities, names, **values):
    return {name: replace(entity, **values) if name in names else entity for name, entity in entities.items()}


def _with_walls(project, plan):
    """A wall along Y and one along X on the edges, and an L outside the first corner, tied in by its own beam."""
    storeys = range(1, plan.storeys + 1)
    columns = _changed(project.columns, [plan.node(len(plan.xs) - 1, 0, k) for k in storeys], section="30x200", angle=0)
    columns = _changed(columns, [plan.node(0, len(plan.ys) - 1, k) for k in storeys], section="150x30", angle=0)
    nodes, beams = dict(project.nodes), dict(project.beams)
    for k in range(plan.storeys + 1):
        for name, x, y, section in (("WA", -3.0, 0.0, "150x30"), ("WB", -3.9, 0.85, "30x200")):
            nodes[f"{name}_{k}"] = Node(level=str(k), x=x, y=y, restraints=FREE if k else FIXED)
            if k:
                columns[f"{name}_{k}"] = Column(
                    start=f"{name}_{k - 1}", end=f"{name}_{k}", section=section, composite="L"
                )
        if k:
            beams[f"TW_{k}"] = Beam(start=f"WA_{k}", end=plan.node(0, 0, k), section="30x50")
    return replace(project, nodes=nodes, columns=columns, beams=beams)


def _with_oddities(draw, project, plan):
    top, storeys = plan.storeys, range(1, plan.storeys + 1)
    sections = {
        **project.sections,
        "L": LSection(b=0.7, h=0.7, web=0.3, flange=0.3, concrete=CONCRETE),
        "T": TSection(b=0.7, h=0.6, web=0.3, flange=0.2, concrete=CONCRETE),
        "tondo": Circle(diameter=0.5, concrete=CONCRETE),
    }
    nodes = _changed(project.nodes, [plan.node(1, 0, 0)], restraints="110001", springs=(0, 0, 3e5, 8e4, 8e4, 0))
    nodes = _changed(nodes, [plan.node(0, 1, 0)], restraints="111001")
    columns = _changed(project.columns, [plan.node(0, 0, k) for k in storeys], section="L", angle=draw.uniform(-90, 90))
    columns = _changed(
        columns, [plan.node(1, 0, k) for k in storeys], fixed_y="low", fixed_z="high", shift=(0.03, -0.05)
    )
    columns = _changed(columns, [plan.node(1, 1, k) for k in storeys], section="tondo")
    if top > 1:
        del columns[plan.node(1, 1, 1)], nodes[plan.node(1, 1, 0)]
    beams = _changed(project.beams, [plan.beam((0, 1), (1, 1), 1), plan.beam((1, 1), (2, 1), 1)], section="T")
    beams = _changed(beams, [plan.beam((0, 0), (1, 0), k) for k in storeys], flush="right", shift=-0.02)
    beams = _changed(beams, [plan.beam((1, 0), (1, 1), top)], releases=Releases(start=("My", "T"), end=("My", "Mz")))
    beams = _changed(beams, [plan.beam((1, 0), (2, 0), top)], plane_bending=True, joint_zones=JointZones(start=0.6))
    offsets = Offsets(start=(0.05, 0.3, -0.25), end=(0.05, -0.2, -0.25))
    beams = _changed(beams, [plan.beam((0, 0), (0, 1), k) for k in storeys], offsets=offsets)
    nodes["colmo"] = Node(x=plan.xs[1] / 2, y=plan.ys[1] / 2, z=plan.zs[-1] + draw.uniform(1, 2))
    corners = [plan.node(i, j, top) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
    floors = {name: floor for name, floor in project.floors.items() if name != f"S1_{top}"}
    for number, corner in enumerate(corners):
        beams[f"F{number}"] = Beam(start=corner, end="colmo", section="30x50", angle=draw.choice([0, 15]))
        floors[f"falda{number}"] = Floor(nodes=(corners[number - 1], corner, "colmo"), type="tetto", angle=90 * number)
    levels = _changed(project.levels, [str(top)], rigid=False)
    return replace(project, sections=sections, levels=levels, nodes=nodes, columns=columns, beams=beams, floors=floors)


def _with_all_loads(draw, project, plan):
    def vector(size):
        return tuple(round(draw.uniform(-size, size), 2) for _ in range(3))

    loads = [StoreyLoad(case="W", level=str(k), force=(12.0 * k, 5.0), moment=8.0) for k in range(1, plan.storeys + 1)]
    loads.append(StoreyLoad(case="W", level="1", force=(-4.0, 9.0), through=(1.0, 2.0)))
    long_beams = [name for name in project.beams if name[0] == "T" and name[1] != "W"]
    for member in draw.sample(long_beams, 8) + draw.sample(sorted(project.columns), 3):
        axes, case = draw.choice(["global", "local"]), draw.choice(["G2", "QA", "W"])
        start, end = draw.choice([(None, None), (0.1, 2.0), (1.0, None)])
        loads += [
            LineLoad(case=case, member=member, q=vector(3), q_end=vector(3), start=start, end=end, axes=axes),
            LineLoad(case=case, member=member, torque=0.4, torque_end=draw.choice([None, -0.2])),
            PointLoad(
                case=case, member=member, at=draw.choice([0.1, 1.3, 2.5]), force=vector(8), moment=vector(2), axes=axes
            ),
            ThermalLoad(case="T", member=member, uniform=draw.uniform(-5, 5), across_y=3.0, across_z=-6.0),
        ]
    for node in draw.sample(sorted(project.nodes), 3):
        loads.append(NodeLoad(case=draw.choice(["G2", "QA"]), node=node, force=vector(10), moment=vector(3)))
    front, side = plan.beam((0, 0), (1, 0), 1), plan.beam((0, 0), (0, 1), 1)
    return replace(
        project,
        load_cases={
            **project.load_cases,
            "W": LoadCase(kind="Q", category="wind"),
            "T": LoadCase(kind="Q", category="thermal"),
        },
        loads=tuple(loads),
        balcony_types={"balcone": BalconyType(loads={"G1": 3.5, "QA": 4.0}, edge_loads={"G2": 0.5}, torsion=True)},
        balconies={
            "B1": Balcony(beam=front, type="balcone", side="right", reach=1.2, reach_end=0.8, start=0.5, end=3.0)
        },
        infill_types={"muro": InfillType(weight=2.8, held_by="mesh")},
        infills={"M1": Infill(beam=side, type="muro", height=2.6, openings=0.2)},
    )


def turned(project, degrees):
    """About Z through the origin. Restraints and springs must be alike in X and Y."""
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def turn(v):
        return v and (cosine * v[0] - sine * v[1], sine * v[0] + cosine * v[1], *v[2:])

    moved = _moved(project, turn, turn, lambda angle: math.remainder(angle + degrees, 360))
    columns = {name: replace(c, angle=math.remainder(c.angle + degrees, 360)) for name, c in moved.columns.items()}
    return replace(moved, columns=columns)


def mirrored(project):
    """Y becomes −Y, which flips a column's z and a beam's y. Only columns may have unsymmetric (L) sections."""
    other = {"low": "high", "high": "low", "left": "right", "right": "left", "centre": "centre"}

    def flipped(v, axis=1, sign=1):
        return v and tuple(sign * (-value if k == axis else value) for k, value in enumerate(v))

    def load_flipped(load):
        axis = 2 if getattr(load, "member", None) in project.columns else 1
        if isinstance(load, ThermalLoad):
            return replace(load, across_z=-load.across_z) if axis == 2 else replace(load, across_y=-load.across_y)
        if isinstance(load, StoreyLoad):
            return replace(load, moment=-load.moment)
        if isinstance(load, LineLoad):
            load = replace(load, torque=-load.torque, torque_end=load.torque_end and -load.torque_end)
        if getattr(load, "axes", "global") == "global":
            return load
        return _with_vectors(load, lambda v: flipped(v, axis), lambda v: flipped(v, axis, -1))

    moved = _moved(project, flipped, lambda v: flipped(v, sign=-1), lambda angle: -angle)
    return replace(
        moved,
        sections={
            n: replace(s, flip_z=not s.flip_z) if isinstance(s, LSection) else s for n, s in moved.sections.items()
        },
        columns={n: replace(c, angle=-c.angle, fixed_z=other[c.fixed_z]) for n, c in moved.columns.items()},
        beams={n: replace(b, angle=-b.angle, flush=other[b.flush], shift=-b.shift) for n, b in moved.beams.items()},
        balconies={n: replace(b, side=other[b.side]) for n, b in moved.balconies.items()},
        loads=tuple(map(load_flipped, moved.loads)),
    )


def renumbered(project, seed=0):
    """The same entities under the same names in another order, and each floor drawn backward from another corner."""
    draw = random.Random(seed)

    def shuffled(table):
        return dict(draw.sample(list(table.items()), len(table)))

    floors = {name: replace(f, nodes=(*f.nodes[1:], f.nodes[0])[::-1]) for name, f in project.floors.items()}
    tables = {name: shuffled(getattr(project, name)) for name in ("sections", "levels", "nodes", "columns", "beams")}
    return replace(
        project, floors=shuffled(floors), loads=tuple(draw.sample(project.loads, len(project.loads))), **tables
    )


def _with_vectors(load, polar, axial):
    values = {key: polar(getattr(load, key)) for key in ("force", "q", "q_end", "through") if hasattr(load, key)}
    if isinstance(load, NodeLoad | PointLoad):
        values["moment"] = axial(load.moment)
    return replace(load, **values)


def _moved(project, polar, axial, heading):
    """Every point and global vector through `polar`, every moment through `axial`."""

    def member(entity):
        offsets = Offsets(start=polar(entity.offsets.start), end=polar(entity.offsets.end))
        return replace(entity, offsets=offsets, plane_point=polar(entity.plane_point))

    return replace(
        project,
        levels={name: replace(level, mass_centre=polar(level.mass_centre)) for name, level in project.levels.items()},
        nodes={
            name: replace(n, **dict(zip("xy", polar((n.x, n.y)), strict=True))) for name, n in project.nodes.items()
        },
        columns={name: replace(member(c), shift=polar(c.shift)) for name, c in project.columns.items()},
        beams={name: member(beam) for name, beam in project.beams.items()},
        floors={name: replace(floor, angle=heading(floor.angle)) for name, floor in project.floors.items()},
        loads=tuple(
            load if getattr(load, "axes", "global") == "local" else _with_vectors(load, polar, axial)
            for load in project.loads
        ),
    )
