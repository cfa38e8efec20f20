"""The options of `edit` that take an expert's answers as they are said."""

from dataclasses import dataclass
from typing import Annotated

import typer

from effage_ui.cli.deferred import effage
from effage_ui.cli.options import Expert, Model

_LIFE = "A rough life, such as '40 years', which sets the unit and scales the starting values."
_TIME = "How long a state lasts: '35 years', '5 to 15 years' or 'a third longer than Salt'. Repeatable."
_WHEN = "The cells that --time answers; by default all. Repeatable."
_MISSED = "Of wear, by an inspection: '1/3' or '20%'."
_SCATTER = "When the first and the ninth of ten have left a state: '20 to 50 years'. Repeatable."


@dataclass(frozen=True)
class AnswerOptions:
    life: Annotated[str | None, typer.Option(metavar="TIME", help=_LIFE)] = None
    time: Annotated[list[str] | None, typer.Option(metavar="STATE=TIME", help=_TIME)] = None
    when: Annotated[list[str] | None, typer.Option(metavar="FACTOR=WORD", help=_WHEN)] = None
    scatter: Annotated[list[str] | None, typer.Option(metavar="STATE=SPAN", help=_SCATTER)] = None
    missed: Annotated[str | None, typer.Option(metavar="SHARE", help=_MISSED)] = None
    model: Model = None
    expert: Expert = None

    def given_to(self, project: "effage.Project") -> "effage.Project":
        from effage.fuzzy.spoken_times import parse_span

        if (self.when or self.expert) and not self.time:
            raise effage.InputError("--when and --expert say which cells --time answers, and it is not given")
        if self.life is not None:
            project = effage.with_rough_life(project, self.life, self.model)
        when = dict(pairs("--when", self.when, "FACTOR=WORD"))
        for state, said in pairs("--time", self.time, "STATE=TIME"):
            project = effage.with_transition_time(project, state, said, self.model, when=when, expert=self.expert)
        for state, said in pairs("--scatter", self.scatter, "STATE=SPAN"):
            if not (span := parse_span(said, project.time_unit)):
                raise effage.InputError(f"--scatter {state}={said}: expected two times, such as 20 to 50 years")
            project = effage.with_scatter(project, state, *span, self.model)
        return project if self.missed is None else effage.with_missed_share(project, self.missed, self.model)


def pairs(option: str, texts: list[str] | None, form: str) -> list[tuple[str, str]]:
    """What stands on each side of the first equals sign."""
    found = []
    for text in texts or ():
        key, equals, value = text.partition("=")
        if not equals:
            raise effage.InputError(f"{option} {text}: expected {form}")
        found.append((key, value))
    return found
