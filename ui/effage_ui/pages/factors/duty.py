"""Taking a factor's law from a log that the user picks."""

from functools import partial

from effage.formats.tables.duty_log import take_log
from effage_ui.widgets.dialogs import TABLES, ask_open
from effage_ui.widgets.fields.form import Section
from effage_ui.widgets.tables.table_preview import preview_table


def choose_log(section: Section, factor: str) -> None:
    document, window, place = section.document, section.window(), ("factors", factor)
    log = ask_open(window, "Choose a log of measurements", document.folder(), TABLES)
    if log and (found := preview_table(window, log, partial(take_log, document.project, factor), log.parent)):
        project, (outcome, *_) = found
        document.edit(f"Take {factor} from a log", lambda old: old.set(place, project.get(place)))
        document.inform(f"{outcome}.")
