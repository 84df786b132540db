"""The colours and icons of the window, light or dark. Widgets ask for them when they paint, and keep no copy."""

from dataclasses import dataclass
from functools import cache

from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPalette

from ossatura.design.checks import status_of
from ossatura_app.window.glyphs import Glyph


@dataclass(frozen=True)
class Colours:
    window: str
    canvas: str
    text: str
    faint: str
    line: str
    underlay: str
    accent: str
    selected: str
    column: str
    beam: str
    floor: str
    foundation: str
    load: str
    bar: str
    stirrup: str
    passed: str
    near: str
    failed: str
    not_checked: str


LIGHT = Colours(
    window="#f3f4f6", canvas="#ffffff", text="#1f2733", faint="#667085", line="#d5d9e0", underlay="#aab2bf",
    accent="#1f6feb", selected="#ff8a00", column="#56657a", beam="#9fb0c6", floor="#e8d9b5", foundation="#a39581",
    load="#8250df", bar="#b42318", stirrup="#0e7490", passed="#1a7f37", near="#bf8700", failed="#d1242f",
    not_checked="#8250df",
)  # fmt: skip
DARK = Colours(
    window="#22262d", canvas="#16191e", text="#e4e8ee", faint="#98a2b3", line="#3a414c", underlay="#566070",
    accent="#58a6ff", selected="#ffa62b", column="#a9b7ca", beam="#66788f", floor="#6b6040", foundation="#85796a",
    load="#bc8cff", bar="#ff7b72", stirrup="#39c5cf", passed="#3fb950", near="#d29922", failed="#f85149",
    not_checked="#bc8cff",
)  # fmt: skip

USUAL = {"light": LIGHT, "dark": DARK}
in_force = dict(USUAL)
"""With the colours that the user chose for the views."""

NEAR_THE_LIMIT = 0.9

# Icons hold these very objects, so changing them recolours every icon.
_INK, _FADED_INK = QColor(LIGHT.text), QColor(LIGHT.underlay)


def colours() -> Colours:
    """Those of the application's palette. On a change of theme, widgets get a PaletteChange event."""
    return in_force["dark" if is_dark() else "light"]


def is_dark() -> bool:
    return QGuiApplication.palette().window().color().lightness() < 128


def ratio_colour(ratio: float) -> QColor:
    status = status_of(ratio)
    return QColor(getattr(colours(), "near" if status == "passed" and ratio > NEAR_THE_LIMIT else status))


@cache
def icon(name: str, colour: str | None = None) -> QIcon:
    """A Material Design icon by its name, such as "undo"."""
    return QIcon(Glyph(name, QColor(colour) if colour else _INK, _FADED_INK))


def blend(top: str, bottom: str, share: float) -> QColor:
    """`top` laid over `bottom` with this opacity."""
    over, under = QColor(top), QColor(bottom)
    channels = ((over.red(), under.red()), (over.green(), under.green()), (over.blue(), under.blue()))
    red, green, blue = (round(share * a + (1 - share) * b) for a, b in channels)
    return QColor(red, green, blue)


def use(chosen: Colours) -> None:
    """Give the application these colours, icons already made included."""
    role, palette = QPalette.ColorRole, QPalette(QColor(chosen.window))
    faded = blend(chosen.faint, chosen.window, 0.6)
    shades = {
        chosen.window: (role.Window, role.Button),
        chosen.canvas: (role.Base, role.ToolTipBase),
        chosen.text: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText),
        chosen.faint: (role.PlaceholderText,),
        chosen.line: (role.Mid, role.Midlight),
        chosen.accent: (role.Link, role.Accent),
        blend(chosen.accent, chosen.canvas, 0.28).name(): (role.Highlight,),
        blend(chosen.window, chosen.canvas, 0.5).name(): (role.AlternateBase,),
    }
    for shade, roles in shades.items():
        for each in roles:
            palette.setColor(each, QColor(shade))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded)
    _INK.setRgba(QColor(chosen.text).rgba())
    _FADED_INK.setRgba(faded.rgba())
    QGuiApplication.setPalette(palette)
