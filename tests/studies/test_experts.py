import pytest

import effage
from effage.base.problems import errors_among
from effage.project.experts import edit_view, view
from tests.support import assert_problem, errors_of, line_with

B = "models.bearing"


@pytest.fixture(scope="module")
def bearing():
    return effage.example("two-experts").set(f"{B}.study.alpha", None).set(f"{B}.study.trials", 400)


def costs(rows):
    return [row["cost"] for row in rows]


def sweep(project):
    return effage.run(project).tables["sweep"]


def test_identical_experts_give_the_single_experts_curve(bearing):
    alone = view(bearing, 0)
    trio = effage.add_expert(effage.add_expert(alone, "B", copy_of="Workshop"), "C", copy_of="B", weight=2.5)
    for pooled, single in zip(sweep(trio), sweep(alone), strict=True):
        assert pooled == pytest.approx(single, rel=1e-9, abs=1e-12)
    assert effage.run(trio).tables["compromise"][0]["regret"] == 0


@pytest.mark.parametrize("first", [1, 0, 0.3])
def test_the_pooled_curve_is_the_weighted_mean(bearing, first):
    project = bearing.set("experts.0.weight", 7 * first).set("experts.1.weight", 7 * (1 - first))
    one, two = (costs(sweep(view(bearing, index))) for index in (0, 1))
    assert one != two
    assert costs(sweep(project)) == pytest.approx([first * a + (1 - first) * b for a, b in zip(one, two, strict=True)])


def test_the_compromise_has_the_least_worst_regret(bearing):
    tables = effage.run(bearing).tables
    curves = [[row for row in tables["expert_sweep"] if row["expert"] == name] for name in ("Workshop", "Supplier")]
    worst = {
        rows[0]["interval"]: max(row["cost"] - min(costs(curve)) for row, curve in zip(rows, curves, strict=True))
        for rows in zip(*curves, strict=True)
    }
    assert tables["compromise"][0]["interval"] == min(worst, key=worst.get)
    assert tables["compromise"][0]["regret"] == pytest.approx(min(worst.values()))


def test_an_expert_of_weight_0_has_no_say(bearing):
    tables = effage.run(bearing.set("experts.Supplier.weight", 0)).tables
    assert tables["compromise"][0]["interval"] == tables["recommendation"][0]["interval"]


def test_bad_weights_and_unfinished_experts_are_named(bearing):
    (error,) = errors_among(effage.check(bearing.set("experts.1.weight", -1)))
    assert_problem([error], "experts[1].weight", "'Supplier'", -1)
    assert "'Workshop'" in errors_of(bearing.set("experts.0.weight", 0).set("experts.1.weight", 0))[0]
    blank = effage.add_expert(bearing, "Newcomer")
    first = errors_among(effage.check(blank))[:1]
    assert_problem(first, f"experts[2].{B}.states.Quiet.ageing", "'Newcomer'", "rules")
    assert view(blank, 2).get(f"{B}.scales.transition_time.sets.Short.params") == (0, 12, 24)
    assert effage.explain(blank, expert="Supplier").tables["ageing"][0]["transition_time"] == pytest.approx(44 / 3)


def test_shared_names_change_for_all_and_own_words_for_one(bearing):
    renamed = effage.rename(
        effage.rename(bearing, f"{B}.states.Rough", "Gritty"), f"{B}.scales.transition_time.sets.Short", "Brief"
    )
    renamed = effage.rename(renamed, "experts.Supplier.factors.dust.sets.Thick", "Heavy")
    assert sweep(renamed) == sweep(bearing)
    rules = [view(renamed, index).get(f"{B}.states.Gritty.ageing.2") for index in (0, 1)]
    assert [(rule.conditions["dust"], rule.then) for rule in rules] == [("Thick", "Brief"), ("Heavy", "Short")]
    assert costs(sweep(effage.convert_time_unit(bearing, "d"))) == pytest.approx(costs(sweep(bearing)))
    assert not errors_of(effage.remove(bearing, "factors.dust"))


def test_editing_one_view_leaves_the_other_alone(bearing):
    edited = edit_view(
        bearing, 1, lambda told: told.set(f"{B}.states.0.ageing.0.then", "Short").set(f"{B}.study.seed", 9)
    )
    assert view(edited, 0) == view(bearing, 0).set(f"{B}.study.seed", 9)


def test_deleting_the_first_expert_leaves_a_plain_project_of_the_second(bearing):
    assert effage.remove(bearing, "experts.Workshop") == view(bearing, 1)


def test_the_report_sets_out_each_expert_and_the_other_studies(bearing):
    compared = effage.compare(bearing)
    varied = effage.sensitivity(bearing.set(f"{B}.study.intervals", [6, 12]), trials=20)
    html = effage.report_html(bearing, extras=[compared, varied])
    assert line_with(html, "<h3", "ageing", "Supplier")
    assert "Dust gets past any seal." in html
    assert all(row["policy"] in html for row in compared.tables["policies"])
    assert varied.tables["influence"][0]["statement"] in html
