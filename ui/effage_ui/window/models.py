"""Adding, copying, renaming and deleting the models of a project."""

from functools import partial

from PySide6.QtWidgets import QWidget

from effage import InputError, Project
from effage.project.editing.new_project import new_model
from effage.project.experts import edit_view
from effage_ui.pages.deleting import confirm_loss
from effage_ui.pages.page import fresh_name
from effage_ui.session.document import Document
from effage_ui.widgets.dialogs import ask_text
from effage_ui.widgets.fields.form import complaining


def add_model(window: QWidget, document: Document, kind: str | None = None) -> None:
    """Without a `kind`, a copy of the present one."""
    present = document.model_name
    name = ask_text(window, "Name of the model:", fresh_name(kind or present, document.project.models, "_"))
    if name is None:
        return

    def change(expert_view: Project) -> Project:
        if name in expert_view.models:
            raise InputError(f"there is already a model named '{name}'")
        return expert_view.set(
            ("models", name), new_model(kind, expert_view.time_unit) if kind else expert_view.models[present]
        )

    with complaining(document):
        add = partial(edit_view, index=document.expert, change=change, everyone=True)
        document.edit_whole(f"Add the model {name}", add, model=name)


def rename_model(window: QWidget, document: Document) -> None:
    name = ask_text(window, "Name of the model:", document.model_name)
    if name and name != document.model_name:
        with complaining(document):
            document.rename(("models", document.model_name), name)


def delete_model(window: QWidget, document: Document) -> None:
    place = ("models", document.model_name)
    effect = "These use it, and will be deleted or have to be mended:"
    if confirm_loss(window, document.project, [place], f"Delete the model {document.model_name}?", effect):
        with complaining(document):
            document.remove(place)
