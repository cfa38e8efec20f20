from hypothesis import given
from hypothesis import strategies as st

from effage.fuzzy.grid import CellIndex, cells_of, with_cell, without_input
from effage.fuzzy.rules import Rule
from effage.fuzzy.sets import Scale, graded_words, partition

WORDS = graded_words(3)
AXES = dict.fromkeys("abc", WORDS)
INPUTS = dict.fromkeys("abc", Scale(range=(0, 10), sets=partition(0, 10, WORDS)))
CELLS = cells_of(AXES)
EDITS = st.lists(st.tuples(st.sampled_from(CELLS), st.sampled_from([None, "x", "y"])), max_size=12)


def answers(rules, cell):
    return [rules[at].then for at in CellIndex(rules).covering(cell)]


def edited(edits):
    rules = (Rule(then="start"),)
    for cell, word in edits:
        rules = with_cell(rules, AXES, cell, word and Rule(then=word))
    return rules


@given(EDITS)
def test_a_table_edited_cell_by_cell_behaves_like_a_dictionary(edits):
    rules = edited(edits)
    for cell in CELLS:
        last = next((word for where, word in reversed(edits) if where == cell), "start")
        assert answers(rules, cell) == ([last] if last else [])


@given(EDITS)
def test_dropping_an_input_keeps_the_answers_at_its_usual_value(edits):
    before = edited(edits)
    after = without_input(before, "b", INPUTS, usual=9)
    assert not any("b" in rule.conditions for rule in after)
    for cell in CELLS:
        along = [answers(before, {**cell, "b": word}) for word in reversed(WORDS)]
        assert answers(after, cell) == next(filter(None, along), [])


def test_a_partition_sums_to_one_everywhere():
    sets = partition(10, 50, graded_words(5))
    assert list(sets) == ["Very low", "Low", "Medium", "High", "Very high"]
    assert all(abs(sum(one.membership([x])[0] for one in sets.values()) - 1) < 1e-12 for x in range(10, 51))
