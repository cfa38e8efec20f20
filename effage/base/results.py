"""The result of any study of any kind of model: named tables, and what reproduces them."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from html import escape
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import AfterValidator, Field, GetCoreSchemaHandler

from effage.base.frozen import FrozenDict, FrozenList
from effage.base.result_tables import schema_of
from effage.base.spec import Count, Spec, changed
from effage.base.units import TimeUnit, format_number

if TYPE_CHECKING:
    import pandas

_ROWS_IN_A_NOTEBOOK = 40


def _plain(value: Any) -> Any:
    is_number = isinstance(value, int | float) and abs(value) < 1e300
    if not (is_number or value is None or isinstance(value, str)):
        raise ValueError("expected a finite number, text or null")
    return value


Row = dict[str, Annotated[Any, AfterValidator(_plain)]]
Tables = dict[str, list[Row]]


class ResultTable(list[Row]):
    """A list of rows, each a dictionary by column."""

    @classmethod
    def __get_pydantic_core_schema__(cls, _: Any, handler: GetCoreSchemaHandler) -> Any:
        return handler.generate_schema(list[Row])

    def to_frame(self) -> "pandas.DataFrame":
        """The table as a pandas DataFrame, in which an interval that is never is NaN. It needs pandas."""
        try:
            import pandas
        except ImportError:
            raise ImportError("to_frame needs pandas: install it with `pip install pandas`") from None
        return pandas.DataFrame(self)

    def _repr_html_(self) -> str:
        return self._html("", columns_of(self))

    def _html(self, title: str, columns: list[str]) -> str:
        rows = ([_brief(row.get(column)) for column in columns] for row in self[:_ROWS_IN_A_NOTEBOOK])
        length = f"first {_ROWS_IN_A_NOTEBOOK} of {len(self):,} rows" if len(self) > _ROWS_IN_A_NOTEBOOK else ""
        return html_table(", ".join(filter(None, (title, length))), columns, rows)


class _FrozenTable(FrozenList[Row], ResultTable):
    """As a project keeps it."""


def columns_of(rows: Iterable[Row]) -> list[str]:
    return list(dict.fromkeys(column for row in rows for column in row))


def _brief(value: Any) -> str:
    return "" if value is None else format_number(value) if isinstance(value, float) else str(value)


def html_table(caption: str, headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    body = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in rows)
    return f"<table><caption>{escape(caption)}</caption><tr>{head}</tr>{body}</table>"


@dataclass(frozen=True)
class Recommendation:
    """The choice that a study of a component advises, and its means over the mission with their standard errors."""

    objective: str
    interval: float | None
    """None is never to inspect."""
    unavailability: float
    unavailability_se: float
    cost: float
    cost_se: float
    failures: float
    failures_se: float
    inspections: float
    repairs: float
    replacements: float


class Result(Spec):
    """What a study found."""

    study: str = "run"
    """The function that made it."""
    kind: str = "component"
    model: str = ""
    title: str = ""
    time_unit: TimeUnit = "h"
    currency: str = ""
    method: str = "simulate"
    seed: Count | None = None
    trials: Count = 0
    """The number of histories behind the estimates."""
    version: str = ""
    """The release of effage that made it."""
    fingerprint: str = ""
    """A hash of every input that the numbers depend on."""
    summary: tuple[str, ...] = ()
    """The findings in words, the main one first."""
    details: tuple[str, ...] = ()
    """Lesser findings, for those who ask."""
    warnings: tuple[str, ...] = ()
    tables: dict[str, ResultTable] = Field(default_factory=dict, repr=False)

    def model_post_init(self, _: Any, /) -> None:
        """The tables are the caller's to change, until a project keeps them."""
        if not all(isinstance(rows, ResultTable) for rows in self.tables.values()):
            self.__dict__["tables"] = {name: ResultTable(rows) for name, rows in self.tables.items()}

    def frozen(self) -> Self:
        if isinstance(self.tables, FrozenDict):
            return self
        tables = {name: _FrozenTable(map(FrozenDict, rows)) for name, rows in self.tables.items()}
        return changed(self, tables=FrozenDict(tables))

    @property
    def recommendation(self) -> Recommendation:
        """That of a component's `run`, `sensitivity`, `compare` or `optimize`."""
        if not self.tables.get("recommendation"):
            raise AttributeError(f"this result has no recommendation; its tables are: {', '.join(self.tables)}")
        row = self.tables["recommendation"][0]
        return Recommendation(**{field.name: row[field.name] for field in fields(Recommendation)})

    def __str__(self) -> str:
        return "\n".join(self.summary)

    def _repr_html_(self) -> str:
        headline = [f"<p><b>{escape(line)}</b></p>" for line in self.summary[:1]]
        lines = (
            *self.summary[1:],
            *(f"Warning: {line}" for line in self.warnings),
            f"Tables: {', '.join(self.tables)}",
        )
        main = [self._table_html(name) for name, rows in self.tables.items() if rows and schema_of(name).main]
        return "".join([*headline, *(f"<p>{escape(line)}</p>" for line in lines), *main[:1]])

    def _table_html(self, name: str) -> str:
        schema = schema_of(name)
        rows = self.tables[name]
        shown = [x for x in columns_of(rows) if not x.endswith("_se") and x not in schema.hidden.split()]
        return rows._html(schema.title, shown)
