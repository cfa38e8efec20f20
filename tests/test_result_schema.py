import pytest

import effage
from effage.base.result_columns import COLUMNS, FACTOR_PREFIX, OWN_PREFIX
from effage.base.result_tables import TABLES
from tests.studies_of_examples import results


def test_every_table_and_column_is_declared_and_every_declared_table_is_made():
    made = set()
    for result in results().values():
        for name, rows in result.tables.items():
            made.add(name)
            required = set(TABLES[name].columns.replace("±", "").split())
            for row in rows:
                plain = {key.removesuffix("_se") for key in row if not key.startswith((FACTOR_PREFIX, OWN_PREFIX))}
                assert required <= plain <= set(TABLES[name].names()), name
    assert made == TABLES.keys()
    assert {column for table in TABLES.values() for column in table.names()} <= COLUMNS.keys()


def test_every_run_is_saved_and_opens_as_it_was():
    for name, result in results().items():
        if result.study == "run":
            effage.save(effage.new_project().with_pinned(name, result), "p.effage")
            assert effage.load("p.effage").pinned[name] == result


def test_a_table_becomes_a_data_frame(breaker_run):
    frame = breaker_run.tables["sweep"].to_frame()
    assert frame.loc[frame["cost"].idxmin(), "interval"] == breaker_run.recommendation.interval
    assert effage.table(breaker_run).to_frame()["Unavailability (%)"][0] == pytest.approx(
        100 * frame["unavailability"][0]
    )
