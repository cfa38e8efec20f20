"""A net's three methods, side by side."""

import effage
from effage_ui.pages.results.study_view import StudyCommand, StudyPage


class MethodsPage(StudyPage):
    title = "Compare methods"
    question = "Do the three methods agree, and how fast are they?"
    symbol = "timer-outline"
    study = StudyCommand(
        effage.methods,
        "Compare",
        "Runs the same histories by each method, with the steps under Study.",
        "Press Compare to see each observer by all three methods, and the time that each took. "
        "A method that strays from the others needs a smaller step.",
    )
