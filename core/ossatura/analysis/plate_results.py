"""The forces in a meshed plate, from any displacements of the structure."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import KDTree

from ossatura.base.arrays import Floats, Ints, floats, ints
from ossatura.fem.assembly import Matrix, matrix_of, times
from ossatura.fem.mesher import Mesh
from ossatura.fem.recovery import Recovery, recovery_of
from ossatura.fem.shell import Triangles

MX, MY, MXY, VX, VY, NX, NY, NXY = range(8)
EDGE_BAND = 2.0
"""In thicknesses: the shear that runs along a free edge is spread this far from it."""
NUDGES = 1e-4 * floats([[1, 0.3], [-0.7, 0.7], [-0.3, -1]])


@dataclass(frozen=True, eq=False)
class PlateField:
    """Forces are known at the places of the `recovery`, in the axes of the mesh, and for each metre.

    `bending` and `stretching` take displacements (shapes, structure's nodes, 6) to the three unknowns of that part at
    each node of the mesh. A plate with no `stretching` has only the first five forces.
    """

    mesh: Mesh
    triangles: Triangles
    stiffness: Floats  # of each element in bending
    patch: Ints  # of each element: one for each part of even thickness; −1 under a column or a wall
    bending: Callable[[Floats], Floats]
    stretching: Callable[[Floats], Floats] | None = None
    held: Sequence[shapely.Polygon] = ()  # in the axes of the mesh: where its border is not free

    @cached_property
    def recovery(self) -> Recovery:
        return recovery_of(self.mesh, self.patch)

    @cached_property
    def points(self) -> Floats:
        return floats(self.mesh.points[self.recovery.node])

    @cached_property
    def thickness(self) -> Floats:
        found, live = np.zeros(len(self.points)), self.patch >= 0
        found[self.recovery.corners[live]] = self.triangles.thickness[live, None]
        return found

    @cached_property
    def areas(self) -> Floats:
        """That each place stands for."""
        live = self.patch >= 0
        return floats(np.bincount(self.recovery.corners[live].ravel(), np.repeat(self.mesh.areas[live] / 3, 3)))

    @cached_property
    def _unknowns(self) -> Ints:
        return (3 * self.mesh.triangles[:, :, None] + np.arange(3)).reshape(-1, 9)

    @cached_property
    def _moments(self) -> Matrix:
        return self._by_element(self.triangles.moments())

    @cached_property
    def _tensions(self) -> Matrix:
        return self._by_element(self.triangles.membrane_forces())

    def _by_element(self, matrices: Floats) -> Matrix:
        """`matrices` (elements, 3, 9) as one, from the unknowns of the mesh to three values for each element."""
        columns, rows = np.repeat(self._unknowns, 3, axis=0).ravel(), 3 * len(matrices)
        return sparse.csr_array((matrices.ravel(), columns, 9 * np.arange(rows + 1)), (rows, 3 * len(self.mesh.points)))

    @cached_property
    def _assembled(self) -> Matrix:
        rows, columns = np.broadcast_arrays(self._unknowns[:, :, None], self._unknowns[:, None])
        return matrix_of(self.stiffness, rows, columns, (3 * len(self.mesh.points),) * 2)

    def forces(self, displacements: Floats) -> Floats:
        """(shapes, places, 5 or 8). The shears are the divergence of the moments."""
        recovery, moments = self.recovery, _in_elements(self._moments, self.bending(displacements))

        def at_places(matrix: Matrix, values: Floats) -> Floats:
            return times(matrix, values.reshape(len(values), -1)).reshape(-1, *values.shape[1:])

        shears = at_places(recovery.x_slopes, moments[:, [MX, MXY]]) + at_places(
            recovery.y_slopes, moments[:, [MXY, MY]]
        )
        found = [at_places(recovery.values, moments), shears]
        if self._edges:
            places, pulls, spreading = self._edges
            shears += at_places(spreading, pulls @ found[0][places])
        if self.stretching:
            tensions = _in_elements(self._tensions, self.stretching(displacements))
            found.append(at_places(recovery.values, tensions))
        return np.concatenate(found, axis=1).transpose(2, 0, 1)

    @cached_property
    def _edges(self) -> tuple[Ints, Floats, Matrix] | None:
        """The twist falls to nothing at a free edge, in a layer too thin for the mesh, and that fall is a shear.

        For each end of a side on the border: its place, that force from its moments, and how it is spread.
        """
        starts, ends = self.mesh.triangles, np.roll(self.mesh.triangles, -1, axis=1)
        count, corners = len(self.mesh.points), self.recovery.corners
        element, side = np.nonzero(~np.isin(starts * count + ends, ends * count + starts) & (self.patch[:, None] >= 0))
        middles = (self.mesh.points[starts[element, side]] + self.mesh.points[ends[element, side]]) / 2
        free = ~shapely.intersects_xy(shapely.union_all(self.held), *middles.T)
        element, side = element[free], side[free]
        if not len(element):
            return None
        places = np.r_[corners[element, side], corners[element, (side + 1) % 3]]
        sides = np.tile(self.triangles.sides[element, side], (2, 1))
        lengths = np.linalg.norm(sides, axis=1)
        c, s = sides.T / lengths
        pulls = -sides[:, :, None] / 2 * np.c_[c * s, -c * s, s * s - c * c][:, None]
        near = KDTree(self.points).query_ball_point(self.points[places], EDGE_BAND * self.thickness[places])
        source, place = np.repeat(np.arange(len(places)), [len(each) for each in near]), ints(np.concatenate(near))
        shares = 1 / np.bincount(source, self.areas[place])[source]
        return places, floats(pulls), matrix_of(shares, place, source, (len(self.points), len(places)))

    def node_forces(self, displacements: Floats) -> Floats:
        """All that acts on the plate at each node, as Fz, Mx, My: (3·nodes, shapes). Sums of it are exact fluxes."""
        return times(self._assembled, self.bending(displacements).reshape(len(displacements), -1).T)

    @cached_property
    def _sizes(self) -> Floats:
        """Of the smallest element at each place."""
        found, live = np.full(len(self.points), np.inf), self.patch >= 0
        np.minimum.at(found, self.recovery.corners[live], np.sqrt(2 * self.mesh.areas[live, None]))
        return found

    def averaging(self, spans: Floats, most: int, usable: Floats | None = None) -> Matrix:
        """The mean of the values along a vector of `spans` (places, 2) centred on each place, from at `most` samples.

        Samples count only in the place's own patch, and where the `usable` share of the places there is over a half.
        """
        count = len(spans)
        samples = ints(np.clip(1.5 * np.linalg.norm(spans, axis=1) / self._sizes, 4, most))
        place = np.repeat(np.arange(count), samples)
        step = np.arange(len(place)) - np.repeat(np.cumsum(samples) - samples, samples)
        spots = self.points[place] + ((step + 0.5) / samples[place] - 0.5)[:, None] * spans[place]
        element, weights = self.mesh.locate(spots)
        # A sample right on the face of a column, or on an edge, belongs to the plate.
        for nudge in NUDGES:
            lost = np.flatnonzero((element < 0) | (self.patch[element] != self.recovery.patch[place]))
            element[lost], weights[lost] = self.mesh.locate(spots[lost] + nudge)
        corners = self.recovery.corners[element]
        kept = (element >= 0) & (self.patch[element] == self.recovery.patch[place])
        if usable is not None:
            kept &= (weights * usable[corners]).sum(axis=1) > 0.5
        found = np.bincount(place[kept], minlength=count)
        alone = np.flatnonzero(found == 0)
        rows = np.r_[alone, np.repeat(place[kept], 3)]
        shares = np.r_[np.ones(len(alone)), weights[kept].ravel()] / np.maximum(found, 1)[rows]
        return matrix_of(shares, rows, np.r_[alone, corners[kept].ravel()], (count, count))


def _in_elements(matrix: Matrix, motion: Floats) -> Floats:
    """(elements, 3, shapes)."""
    return times(matrix, motion.reshape(len(motion), -1).T).reshape(-1, 3, len(motion))


def turned(forces: Floats, turn: Floats) -> Floats:
    """`forces` (…, 5 or 8) in the axes that are the rows of `turn`."""
    (c, s), matrix = turn[0], np.zeros((8, 8))
    matrix[:3, :3] = matrix[5:, 5:] = [
        [c * c, s * s, 2 * c * s],
        [s * s, c * c, -2 * c * s],
        [-c * s, c * s, c * c - s * s],
    ]
    matrix[3:5, 3:5] = turn
    return floats(forces @ matrix[: forces.shape[-1], : forces.shape[-1]].T)
