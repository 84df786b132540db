"""Snow and wind: their data, the values that follow, and the loads they generate."""

from PySide6.QtWidgets import QWidget

from ossatura.analysis.climate.roofs import roofs_of
from ossatura.analysis.climate.snow import snow_values
from ossatura.analysis.climate.wind import facade_forces, wind_values
from ossatura.base.errors import Ref
from ossatura.base.i18n import tr
from ossatura_app.window import parts, units
from ossatura_app.window.actions.site import SiteBox
from ossatura_app.window.actions.widgets import Panel, TextTable, scrolled, show_lines
from ossatura_app.window.forms.form import Form
from ossatura_app.window.session import Session


class _Action(Panel):
    def __init__(self, session: Session, title: str) -> None:
        super().__init__(session)
        self.steps, self.table = parts.label(wrap=True), TextTable()
        self.setLayout(parts.column(parts.label(title, "group"), self.cause, self.steps, self.table, spacing=4))


class _Snow(_Action):
    def draw(self) -> None:
        project = self.session.drawable
        headers = (tr("Floor"), "α [°]", f"qs [{units.label('kN/m²')}]")
        self.table.show_rows(headers, [])
        show_lines(self.steps, [] if project.snow else [tr("Snow is off.")])
        if project.snow:
            values = snow_values(project, project.snow)
            show_lines(self.steps, values.steps())
            rows = [
                (roof.name, units.text(roof.slope, decimals=0), units.text(values.on_roof(roof.slope), "kN/m²", 2))
                for roof in roofs_of(project)
            ]
            self.table.show_rows(headers, rows)


class _Wind(_Action):
    def draw(self) -> None:
        project = self.session.drawable
        headers = (tr("Level"), *(f"F{axis} [{units.label('kN')}]" for axis in "xy"))
        self.table.show_rows(headers, [])
        show_lines(self.steps, [] if project.wind else [tr("Wind is off.")])
        if project.wind:
            values, roofs = wind_values(project, project.wind), roofs_of(project)
            show_lines(self.steps, values.steps())
            forces = [{row.level: row.force for row in facade_forces(project, values, roofs, axis)} for axis in (0, 1)]
            levels = [level for level in reversed(project.levels_upward()) if any(level in along for along in forces)]
            rows = [(level, *(units.text(along.get(level, 0.0), "kN", 1) for along in forces)) for level in levels]
            self.table.show_rows(headers, rows)


class ClimatePanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.site = SiteBox(session)
        self.snow_form, self.wind_form = Form(session, [Ref("snow", "")]), Form(session, [Ref("wind", "")])
        self.snow, self.wind = _Snow(session, tr("Snow on the roofs")), _Wind(session, tr("Wind on the facades"))
        inputs = parts.column(self.site, self.snow_form, self.wind_form, None, margin=8, spacing=12)
        shown = parts.row(margin=8, spacing=12)
        for action in (self.snow, self.wind):
            shown.addWidget(action, 1)
        self.setLayout(parts.row(scrolled(parts.holding(inputs), 370), shown, spacing=0))
