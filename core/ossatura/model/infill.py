"""Infill walls: weight on the beam they stand on, and what their check against expulsion needs."""

from typing import Annotated, Literal

from ossatura.base.i18n import msg
from ossatura.model.fields import About, Entity
from ossatura.model.loads import From, To


class InfillType(Entity, frozen=True, kw_only=True):
    weight: Annotated[float, About(msg("Weight"), "kN/m²", least=0)]
    case: Annotated[str, About(msg("Load case"), refers="load_cases")] = "G2"
    thickness: Annotated[float, About(msg("Thickness"), "m", above=0, most=2)] = 0.3
    description: Annotated[str, About(msg("Description"))] = ""
    held_by: Annotated[
        Literal["bending", "arching", "mesh", "designer"] | None,
        About(
            msg("Held against expulsion by"),
            choices=(
                ("bending", msg("Bending between the floors")),
                ("arching", msg("Arching, built tight to the beams")),
                ("mesh", msg("Mesh or bed-joint bars (C7.3.6.2)")),
                ("designer", msg("Checked by other means")),
            ),
            hint=msg("Empty: shown as not checked"),
        ),
    ] = None
    fk: Annotated[float | None, About(msg("Compressive strength fk"), "MPa", above=0, most=50)] = None
    fxk: Annotated[
        float, About(msg("Flexural strength fxk1"), "MPa", least=0, most=2, hint=msg("Across the bed joints"))
    ] = 0.0


class Infill(Entity, frozen=True, kw_only=True):
    beam: Annotated[str, About(msg("Beam"), refers="beams")]
    type: Annotated[str, About(msg("Type"), refers="infill_types")]
    height: Annotated[float, About(msg("Height"), "m", above=0, most=50)]
    openings: Annotated[float, About(msg("Share of openings"), least=0, most=1)] = 0.0
    start: From = None
    end: To = None
