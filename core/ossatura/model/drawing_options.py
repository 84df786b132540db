"""How the tavole are laid out. None of it bears on the calculation."""

from collections.abc import Mapping
from typing import Annotated, Literal

from ossatura.base.i18n import msg
from ossatura.model.fields import About, Point, WithTables


class DrawingOptions(WithTables, frozen=True, kw_only=True):
    """`moved` gives, for the key of a view, its top left corner in mm from the bottom left of its sheet."""

    paper: Annotated[
        Literal["A4", "A3", "A2", "A1", "A0"],
        About(msg("Paper"), hint=msg("A view that does not fit gets a larger sheet")),
    ] = "A1"
    trim: Annotated[bool, About(msg("Smaller paper where enough"))] = True
    plan_scale: Annotated[
        int | None, About(msg("Plans 1:"), least=10, most=500, hint=msg("Empty: 50, or 100 where that does not fit"))
    ] = None
    elevation_scale: Annotated[int, About(msg("Elevations 1:"), least=10, most=200)] = 50
    section_scale: Annotated[int, About(msg("Sections 1:"), least=5, most=100)] = 20
    text_height: Annotated[float, About(msg("Height of text (mm)"), least=1.2, most=5)] = 2.0
    title_height: Annotated[float, About(msg("Height of titles (mm)"), least=2, most=10)] = 3.5
    moved: Annotated[Mapping[str, Point], About(msg("Moved views"), hidden=True)] = {}
