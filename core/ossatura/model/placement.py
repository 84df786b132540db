"""Where every member really lies: its axis, local axes, faces and rigid joint zones, as arrays.

Abscissae run along the axis, from 0 at `start` to `length`. A solid is the centred outline swept along the axis moved
by `to_solid`, which is zero unless the centre-line model has left the member's eccentricity out.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ossatura.base.arrays import Bools, Floats, Ints, floats, ints
from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr
from ossatura.base.memo import by_identity
from ossatura.model.fields import ZERO
from ossatura.model.footings import Footing
from ossatura.model.frame import FORCES, FREE, Beam, Column, Level, Node, Offsets
from ossatura.model.hosts import hosts
from ossatura.model.materials import ConcreteType, SteelType, concrete_named, steel_named
from ossatura.model.project import Project, Settings
from ossatura.model.sections import ByNumbers, Section, is_wall_section
from ossatura.model.shells import Shell
from ossatura.ntc.materials import Concrete, Steel
from ossatura.section.outline import Outline

VERTICAL = 1e-6
"""A member is vertical while the sine of its lean is below this."""

MOST_RIGID_SHARE = 0.95
NO_OFFSETS = Offsets()


@dataclass(frozen=True)
class Profile:
    """A section with its materials, and its outline centred on the centroid."""

    name: str
    section: Section
    outline: Outline
    concrete: Concrete
    steel: Steel


@dataclass(frozen=True, eq=False)
class Placement:
    """Columns first, then beams, each in the project's order. Arrays with a 2 hold the start and the end."""

    node_names: tuple[str, ...]
    node_index: Mapping[str, int]
    positions: Floats  # (nodes, 3)
    names: tuple[str, ...]
    index: Mapping[str, int]
    entities: tuple[Column | Beam, ...]
    profiles: tuple[Profile, ...]  # one for each section of the archive
    profile_index: Ints
    is_column: Bools
    is_wall: Bools
    nodes: Ints  # (members, 2)
    start: Floats  # (members, 3)
    end: Floats
    to_solid: Floats
    length: Floats
    axes: Floats  # (members, 3, 3): the rows are local x, y, z
    faces: Floats  # (members, 2): how much of the axis lies inside the column, or the deepest beam, at that end
    zones: Floats  # (members, 2): how much of it the analysis takes as rigid
    column_below: Ints  # for each node, the column whose head it is, or -1
    column_above: Ints
    host: Ints  # for each node, the column or wall in whose end section it lies without being its own, or -1
    tied_to: Ints  # for each node, that end's node, with which it moves as one body; itself if it has no host
    shell_corners: Ints  # the nodes that outline shells

    def profile(self, member: int) -> Profile:
        return self.profiles[int(self.profile_index[member])]

    @property
    def clear_length(self) -> Floats:
        return floats(self.length - self.faces.sum(axis=1))

    @cached_property
    def members_at(self) -> tuple[tuple[int, ...], ...]:
        """For each node, the members that meet there."""
        found: list[list[int]] = [[] for _ in self.node_names]
        for member, (start, end) in enumerate(self.nodes.tolist()):
            found[start].append(member)
            found[end].append(member)
        return tuple(map(tuple, found))

    @cached_property
    def support(self) -> Ints:
        """For each node, the column or wall that it rests on, or -1."""
        return self.column_below[self.tied_to]

    @cached_property
    def in_use(self) -> Bools:
        """For each node, whether a member or a shell reaches it or holds it."""
        reached = np.r_[self.nodes.ravel(), self.shell_corners]
        return np.asarray((np.bincount(reached, minlength=len(self.host)) > 0) | (self.host >= 0))

    @cached_property
    def plane_bending(self) -> Bools:
        return np.array([isinstance(member, Beam) and member.plane_bending for member in self.entities], dtype=bool)

    @cached_property
    def released(self) -> Bools:
        """(members, 12): the forces not transmitted at the start and at the end. Plane bending is two hinges."""
        released = np.zeros((len(self.entities), 2, 6), dtype=bool)
        for member, entity in enumerate(self.entities):
            for end, forces in enumerate((entity.releases.start, entity.releases.end)):
                if forces:
                    released[member, end] = [force in forces for force in FORCES]
        released[self.plane_bending, :, FORCES.index("Mz")] = True
        released[self.plane_bending, :, FORCES.index("Vy")] = False
        return released.reshape(-1, 12)

    def footprint(self, column: int, end: int = 0) -> Floats:
        """The corners in plan of a column's section, at its foot (0) or its head (1)."""
        corners = floats(self.profile(column).outline.points)
        return self.solid_points(column, end * self.length[column], corners)[:, :2]

    def solid_points(self, member: int, x: float, points: Floats) -> Floats:
        """Global positions of section points (y, z) at abscissa `x`."""
        axes = self.axes[member]
        return floats(self.start[member] + self.to_solid[member] + x * axes[0] + points @ axes[1:])


def place(project: Project) -> Placement:
    """The placement of a project whose values are sound. Calling it again costs nothing."""
    p = project
    try:
        return _place(
            p.settings, p.concretes, p.steels, p.sections, p.levels, p.nodes, p.columns, p.beams, p.footings, p.shells
        )
    except KeyError as error:
        message = tr('The model refers to "{name}", which does not exist. Mend its problems first.', name=error.args[0])
        raise OssaturaError(message) from None


@by_identity
def _place(
    settings: Settings,
    concretes: Mapping[str, ConcreteType],
    steels: Mapping[str, SteelType],
    sections: Mapping[str, Section],
    levels: Mapping[str, Level],
    nodes: Mapping[str, Node],
    columns: Mapping[str, Column],
    beams: Mapping[str, Beam],
    footings: Mapping[str, Footing],
    shells: Mapping[str, Shell],
) -> Placement:
    profiles = tuple(
        Profile(
            name,
            section,
            section.outline().centred(),
            concrete_named(section.concrete, concretes, settings.nominal_life),
            steel_named(section.steel, steels),
        )
        for name, section in sections.items()
    )
    node_index, section_index = _numbered(nodes), _numbered(sections)
    positions = floats([(n.x, n.y, levels[n.level or ""].z if n.z is None else n.z) for n in nodes.values()])
    positions = positions.reshape(-1, 3)
    entities: tuple[Column | Beam, ...] = (*columns.values(), *beams.values())
    ends = ints([(node_index[m.start], node_index[m.end]) for m in entities]).reshape(-1, 2)
    profile_index = ints([section_index[m.section] for m in entities])
    is_column = np.arange(len(entities)) < len(columns)
    is_wall = is_column & np.array([is_wall_section(p.section) for p in profiles], dtype=bool)[profile_index]

    points, written = _axis_ends(entities, positions[ends])
    length = np.linalg.norm(points[:, 1] - points[:, 0], axis=1)
    axes = _local_axes(entities, points, length)
    eccentricity = _eccentricities(entities, nodes, profiles, profile_index, axes) * ~(written[:, :1] | written[:, 1:])
    solid = points + eccentricity[:, None]

    below, above = np.full((2, len(nodes)), -1, dtype=np.intp)
    below[ends[is_column, 1]] = above[ends[is_column, 0]] = np.arange(len(columns))
    held = np.array([n.restraints != FREE or n.springs is not None for n in nodes.values()], dtype=bool)
    solids = _Solids(profiles, profile_index, is_column, ends, solid, axes)
    host, tied_to = solids.ties(positions, (below < 0) & ~held, above, settings.rigid_joints)
    solids = replace(solids, nodes=np.where(is_column[:, None], ends, tied_to[ends]))
    held[[node_index[footing.node] for footing in footings.values()]] = True
    held[solids.nodes[[isinstance(member, Beam) and member.winkler is not None for member in entities]]] = True
    faces = solids.beam_faces(np.where((below < 0) & held, above, below))
    zones = faces.copy()
    faces[is_column], zones[is_column] = solids.column_faces(len(nodes))
    zones[is_wall] = 0
    zones[written | (not settings.rigid_joints)] = 0
    _override_zones(entities, zones)

    axis = solid if settings.rigid_joints else points
    return Placement(
        node_names=tuple(nodes),
        node_index=node_index,
        positions=positions,
        names=(*columns, *beams),
        index=_numbered([*columns, *beams]),
        entities=entities,
        profiles=profiles,
        profile_index=profile_index,
        is_column=is_column,
        is_wall=is_wall,
        nodes=ends,
        start=axis[:, 0],
        end=axis[:, 1],
        to_solid=solid[:, 0] - axis[:, 0],
        length=length,
        axes=axes,
        faces=_leaving_some_length(faces, length),
        zones=_leaving_some_length(zones, length),
        column_below=below,
        column_above=above,
        host=host,
        tied_to=tied_to,
        shell_corners=ints([node_index[n] for shell in shells.values() for n in shell.nodes if n in node_index]),
    )


def _numbered(names: Mapping[str, object] | Sequence[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}


def _axis_ends(entities: Sequence[Column | Beam], points: Floats) -> tuple[Floats, Bools]:
    written = np.zeros((len(entities), 2), dtype=bool)
    for member, entity in enumerate(entities):
        if entity.offsets != NO_OFFSETS:
            points[member] += (entity.offsets.start or ZERO, entity.offsets.end or ZERO)
            written[member] = entity.offsets.start is not None, entity.offsets.end is not None
    return points, written


def _local_axes(entities: Sequence[Column | Beam], points: Floats, length: Floats) -> Floats:
    # A member of no length, which validation refuses, still gets axes so that the window can show the rest.
    x = np.where(length[:, None] > 0, points[:, 1] - points[:, 0], (0, 0, 1)) / np.where(length > 0, length, 1)[:, None]
    y = np.cross((0.0, 0.0, 1.0), x)
    y[np.linalg.norm(y, axis=1) < VERTICAL] = (1, 0, 0)
    for member, entity in enumerate(entities):
        if entity.plane_point is not None:
            normal = np.cross(entity.plane_point - points[member, 0], x[member])
            if np.linalg.norm(normal) > VERTICAL:
                y[member] = normal
    y -= x * (x * y).sum(axis=1, keepdims=True)
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    z = np.cross(x, y)
    angle = np.radians(floats([entity.angle for entity in entities]))[:, None]
    return np.stack([x, y * np.cos(angle) + z * np.sin(angle), z * np.cos(angle) - y * np.sin(angle)], axis=1)


def _eccentricities(
    entities: Sequence[Column | Beam],
    nodes: Mapping[str, Node],
    profiles: Sequence[Profile],
    profile_index: Ints,
    axes: Floats,
) -> Floats:
    """From the line of the nodes to the centroid's axis."""
    local, moved = np.zeros((len(entities), 2)), np.zeros((len(entities), 3))
    hung = np.zeros(len(entities), dtype=bool)
    bounds = [None if isinstance(profile.section, ByNumbers) else profile.outline.bounds for profile in profiles]
    for member, (entity, profile) in enumerate(zip(entities, profile_index.tolist(), strict=True)):
        if (box := bounds[profile]) is None:
            continue
        y_low, z_low, y_high, z_high = box
        if isinstance(entity, Column):
            moved[member, 0], moved[member, 1] = entity.shift
            local[member, 0] = {"centre": 0.0, "low": -y_low, "high": -y_high}[entity.fixed_y]
            local[member, 1] = {"centre": 0.0, "low": -z_low, "high": -z_high}[entity.fixed_z]
        else:
            local[member, 0] = entity.shift + {"centre": 0.0, "left": -y_high, "right": -y_low}[entity.flush]
            level = nodes[entity.start].level
            hung[member] = entity.hung and level is not None and level == nodes[entity.end].level
    moved += np.einsum("mi,mij->mj", local, axes[:, 1:])
    moved[hung, 2] -= (moved[:, 2] + vertical_reach(profiles, profile_index, axes)[:, 1])[hung]
    return moved


def vertical_reach(profiles: Sequence[Profile], profile_index: Ints, axes: Floats) -> Floats:
    """How far each section reaches below and above its centroid."""
    reach = np.zeros((len(axes), 2))
    for number, profile in enumerate(profiles):
        if not isinstance(profile.section, ByNumbers):
            these = profile_index == number
            heights = axes[these, 1:, 2] @ floats(profile.outline.points).T
            reach[these] = np.stack([-heights.min(axis=1), heights.max(axis=1)], axis=1)
    return reach


@dataclass(frozen=True)
class _Solids:
    profiles: Sequence[Profile]
    profile_index: Ints
    is_column: Bools
    nodes: Ints
    points: Floats
    axes: Floats

    def ties(self, positions: Floats, free: Bools, above: Ints, rigid_joints: bool) -> tuple[Ints, Ints]:
        """The host of each node, and the node it is tied to. A head is preferred to a foot."""
        shapes = [None if isinstance(p.section, ByNumbers) else p.outline for p in self.profiles]
        outlines = [shapes[number] for number in self.profile_index[self.is_column].tolist()]
        own = np.arange(len(positions))
        host, tied_to = np.full(len(own), -1, dtype=np.intp), own.copy()
        for end in (1, 0):
            found = hosts(positions, free, self.points[self.is_column, end], self.axes[self.is_column], outlines)
            host[found >= 0], tied_to[found >= 0] = found[found >= 0], self.nodes[found[found >= 0], end]
            free = free & (found < 0) & (above < 0)
        if not rigid_joints:
            # In the centre-line model a member drawn from the column's own node is left to do the tying.
            tips, others = np.r_[self.nodes, self.nodes[:, ::-1]].T
            drawn = tips[tied_to[tips] == others]
            host[drawn], tied_to[drawn] = -1, drawn
        return host, tied_to[tied_to]

    def beam_faces(self, support: Ints) -> Floats:
        """How far each beam runs inside the column that supports its node."""
        faces = np.zeros(self.nodes.shape)
        beam, end = np.nonzero(~self.is_column[:, None] & (support[self.nodes] >= 0))
        column = support[self.nodes[beam, end]]
        column_end = (self.nodes[column, 1] == self.nodes[beam, end]).astype(np.intp)
        across = self.axes[column, 1:]
        origin = np.einsum("mij,mj->mi", across, self.points[beam, end] - self.points[column, column_end])
        heading = np.einsum("mij,mj->mi", across, self.axes[beam, 0] * (1 - 2 * end)[:, None])
        steep = np.linalg.norm(heading, axis=1) < 0.2
        for number in np.unique(self.profile_index[column]):
            profile = self.profiles[number]
            if not isinstance(profile.section, ByNumbers):
                these = (self.profile_index[column] == number) & ~steep
                faces[beam[these], end[these]] = _way_out(profile.outline, origin[these], heading[these])
        return faces

    def column_faces(self, node_count: int) -> tuple[Floats, Floats]:
        """How far each column runs inside the deepest beam at its ends, and inside the mean one."""
        beams = ~self.is_column & (np.abs(self.axes[:, 0, 2]) < 0.9)
        reach = vertical_reach(self.profiles, self.profile_index, self.axes)[beams]
        at, height = self.nodes[beams].ravel(), self.points[beams, :, 2].ravel()
        count = np.bincount(at, minlength=node_count)
        deepest, mean = np.zeros((2, int(self.is_column.sum()), 2))
        for end, sense in enumerate((1, -1)):
            edge = sense * height + np.repeat(reach[:, 1 - end], 2)
            farthest = np.full(node_count, -np.inf)
            np.maximum.at(farthest, at, edge)
            average = np.where(count > 0, np.bincount(at, edge, node_count) / np.maximum(count, 1), -np.inf)
            node, tip = self.nodes[self.is_column, end], sense * self.points[self.is_column, end, 2]
            rise = np.maximum(np.abs(self.axes[self.is_column, 0, 2]), 0.2)
            deepest[:, end], mean[:, end] = (farthest[node] - tip) / rise, (average[node] - tip) / rise
        return np.maximum(deepest, 0).round(9), np.maximum(mean, 0).round(9)


def _way_out(outline: Outline, origin: Floats, heading: Floats) -> Floats:
    """How far rays go before they leave the outline for good; zero for those that miss it."""
    corners = floats(outline.points)
    sides = np.roll(corners, -1, axis=0) - corners
    gap = corners[None] - origin[:, None]
    cross = heading[:, None, 0] * sides[:, 1] - heading[:, None, 1] * sides[:, 0]
    meets = np.abs(cross) > 1e-9
    cross = np.where(meets, cross, 1)
    along_ray = (gap[..., 0] * sides[:, 1] - gap[..., 1] * sides[:, 0]) / cross
    along_side = (gap[..., 0] * heading[:, None, 1] - gap[..., 1] * heading[:, None, 0]) / cross
    meets &= (along_side > -1e-6) & (along_side < 1 + 1e-6)
    return floats(np.where(meets, along_ray, 0).max(axis=1, initial=0).round(9))


def _override_zones(entities: Sequence[Column | Beam], zones: Floats) -> None:
    for member, entity in enumerate(entities):
        for end, typed in enumerate((entity.joint_zones.start, entity.joint_zones.end)):
            if typed is not None:
                zones[member, end] = typed


def _leaving_some_length(lengths: Floats, whole: Floats) -> Floats:
    total = np.maximum(lengths.sum(axis=1), 1e-12)
    return floats(lengths * np.minimum(1, MOST_RIGID_SHARE * whole / total)[:, None])
