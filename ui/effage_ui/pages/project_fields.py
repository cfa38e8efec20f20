"""The project's title, time unit and notes, which every kind of model shows on one of its pages."""

import effage
from effage.base.units import UNIT_NAMES, TimeUnit
from effage_ui.widgets.fields.editors import Choice, LineField, NotesField
from effage_ui.widgets.fields.form import Section


def title_field(section: Section) -> LineField:
    return section.bind(LineField("Title"), lambda: ("title",))


def notes_field(section: Section) -> NotesField:
    return section.bind(NotesField("Notes", "Sources, and what is assumed"), lambda: ("notes",))


def time_unit_field(section: Section) -> Choice:
    def convert(unit: TimeUnit) -> None:
        section.document.edit(
            "Convert the time unit", lambda project: effage.convert_time_unit(project, unit), everyone=True
        )

    choice = Choice("Time unit", [(key, f"{name}s") for key, name in UNIT_NAMES.items()])
    return section.bind(choice, lambda: ("time_unit",), tip="Changing it converts every time and rate.", write=convert)
