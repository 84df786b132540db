"""The three reference buildings as whole processes, beside OpenSeesPy. Status 1 if a target is missed."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np
from bytecode import compile_sources

from ossatura import calculate, load_project
from ossatura.analysis.analyse import case_loads
from ossatura.model.materials import concrete_named
from ossatura.model.placement import place

HERE = Path(__file__).parent
BUILDINGS = "palazzina", "condominio", "torre"
ROUNDS = 3


def timed(*command):
    """Seconds, peak megabytes and what it printed."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    printed = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(status) in (0, 1) and printed, command
    return time.perf_counter() - start, usage.ru_maxrss / 1024, printed


def peer_tables(project):
    """Centre-line members, with each load case as the weights at the nodes. Sections are rectangles."""
    placement = place(project)
    masses = case_loads(project, placement)[1].horizontal[: len(project.nodes)]
    points, entries = placement.positions.tolist(), list(project.nodes.values())
    held, diaphragms, members = {}, [], []
    for name, level in project.levels.items():
        if level.rigid and (nodes := [n for n, node in enumerate(entries) if node.level == name]):
            held[len(points)] = [0, 0, 1, 1, 1, 0]
            diaphragms.append((len(points), nodes))
            points.append([*placement.positions[nodes, :2].mean(axis=0).tolist(), points[nodes[0]][2]])
    for member, ends in enumerate(placement.nodes.tolist()):
        section, options = project.sections[placement.entities[member].section], project.settings
        b, h, E = section.b, section.h, 1000 * placement.profile(member).concrete.E
        bending = (options.column_stiffness if placement.is_column[member] else options.beam_stiffness) * b * h / 12
        J = options.torsion_stiffness * 0.3 * (b * h) ** 3 / (b**2 + h**2)
        numbers = E, E / 2.4, b * h, J, bending * h**2, bending * b**2, b * h / 1.2, b * h / 1.2
        members.append((*ends, placement.axes[member, 2].tolist(), numbers))
    tables = {"points": points, "diaphragms": diaphragms, "members": members}
    if project.rafts:
        tables["raft"] = raft_tables(project, points, held)
    else:
        held |= {n: list(map(int, node.restraints)) for n, node in enumerate(entries) if "1" in node.restraints}
    massed = [(n, mass) for n, mass in enumerate(masses.tolist()) if mass]
    cases = [[(n, (0, 0, -9.81 * mass, 0, 0, 0)) for n, mass in massed] for _ in project.load_cases]
    return tables | {"held": list(held.items()), "masses": massed, "cases": cases}


def raft_tables(project, points, held):
    """A square mesh of the project's size through the columns, on the raft's bounding rectangle."""
    (raft,), z = project.rafts.values(), min(point[2] for point in points)
    known = {(round(x, 4), round(y, 4)): n for n, (x, y, height) in enumerate(points) if height == z}
    lines = []
    for axis in (0, 1):
        stops = np.unique([point[axis] for point in (*known, *raft.outline)])
        counts = np.ceil(np.diff(stops) / project.settings.mesh_size).astype(int)
        lines.append(np.interp(np.arange(counts.sum() + 1), np.r_[0, counts.cumsum()], stops).round(4))
    grid = np.zeros([len(line) for line in lines], dtype=int)
    for (i, x), (j, y) in product(*map(enumerate, lines)):
        grid[i, j] = known.get((x, y), len(points))
        points += [[x, y, z]] * ((x, y) not in known)
    # In plan only under the columns: the time that OpenSees takes over restraints grows with their square.
    held |= {node: [1, 1, 0, 0, 0, 1] for node in known.values()} | {len(points): [1] * 6}
    points.append([0.0, 0.0, z])
    widths = [np.convolve(np.diff(line), [0.5, 0.5]) for line in lines]
    return {
        "E": 1000 * concrete_named(raft.concrete, project.concretes, project.settings.nominal_life).E,
        "thickness": raft.thickness,
        "quads": np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], -1).reshape(-1, 4).tolist(),
        "springs": list(zip(grid.ravel().tolist(), (raft.winkler * np.outer(*widths)).ravel().tolist(), strict=True)),
        "ground": len(points) - 1,
    }


def print_phases(path):
    marks = [(time.perf_counter(), "")]
    calculation = calculate(load_project(path), lambda _, phase: marks.append((time.perf_counter(), phase)))
    spent = Counter()
    for (start, phase), (end, _) in zip(marks, [*marks[1:], (time.perf_counter(), "")], strict=True):
        spent[phase or "Reading"] += end - start
    print("; ".join(f"{phase} {seconds:.1f} s" for phase, seconds in spent.items() if seconds >= 0.1))
    print(f"T1 {calculation.results.modes.periods[0]:.2f} s")


def measure(name, folder):
    path, tables = HERE.parent / "reference" / "buildings" / f"{name}.ossatura", Path(folder, "peer.json")
    # Apart, because a child's peak memory starts from its parent's.
    members = int(timed(sys.executable, __file__, "--tables", path, tables)[2])
    command = Path(sys.executable).with_name("ossatura"), "calc", path
    rivals = (*command, "--analysis-only"), command, (sys.executable, HERE / "opensees_peer.py", tables)
    # In turn, so that a busy spell of the machine slows all three alike.
    rounds = [[timed(*rival) for rival in rivals] for _ in range(ROUNDS)]
    analysis, full, peer = (sorted(runs)[ROUNDS // 2] for runs in zip(*rounds, strict=True))
    print(f"{name}, {members} members")
    print(f"  OpenSees  {peer[0]:5.1f} s {peer[1]:5.0f} MB   T1 {float(peer[2].split()[0]):.2f} s, with no joint zones")
    for label, (seconds, megabytes, _) in (("analysis", analysis), ("full", full)):
        print(f"  {label:9} {seconds:5.1f} s {megabytes:5.0f} MB   {seconds / peer[0]:.2f} of OpenSees")
    print("  " + timed(sys.executable, __file__, "--phases", path)[2].replace("\n", "; "), flush=True)
    return {
        "analysis": analysis[0] / peer[0],
        "full": full[0] / peer[0],
        "MB": full[1],
        "each": np.divide(full[:2], members),
    }


def main(names):
    compile_sources()
    with tempfile.TemporaryDirectory() as folder:
        found = {name: measure(name, folder) for name in names}
    large = {name: found[name] for name in BUILDINGS[1:] if name in found}
    targets = [
        (f"{name}: {kind} over OpenSees", large[name][kind], most)
        for name in large
        for kind, most in (("analysis", 0.25), ("full", 0.5))
    ]
    if len(large) == 2:
        growth = large["torre"]["each"] / large["condominio"]["each"]
        targets += [("torre: peak MB", large["torre"]["MB"], 2000)]
        targets += [("time per member, torre over condominio", growth[0], 1.5), ("the same, memory", growth[1], 1.5)]
    for label, value, most in targets:
        print(f"{label}: {value:.2f} (target {most}){' MISSED' * int(value > most)}")
    return int(any(value > most for _, value, most in targets))


if __name__ == "__main__":
    os.environ.setdefault("OSSATURA_LANGUAGE", "en")
    match sys.argv[1:]:
        case ["--phases", path]:
            print_phases(path)
        case ["--tables", path, out]:
            tables = peer_tables(load_project(path))
            Path(out).write_text(json.dumps(tables))
            print(len(tables["members"]))
        case names:
            sys.exit(main(names or BUILDINGS))
