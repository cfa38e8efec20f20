import copy
import doctest
import inspect
import pathlib
import pickle

import pytest

import effage
from effage.base.spec import children

FUNCTIONS = [one for name in effage.__all__ if inspect.isfunction(one := getattr(effage, name))]
METHODS = [
    getattr(effage.Project, name)
    for name in ("get", "set", "with_factors", "with_models", "with_result", "with_pinned")
]


@pytest.mark.parametrize("function", FUNCTIONS + METHODS, ids=lambda function: function.__name__)
def test_a_public_function_documents_its_parameters_and_its_example_runs(function):
    signature, text = inspect.signature(function), inspect.getdoc(function)
    assert set(signature.parameters) - {"self"} <= {line.lstrip("*") for line in text.splitlines()}
    assert ("\nReturns\n" in text) == (signature.return_annotation is not None)
    example = doctest.DocTestParser().get_doctest(text, {"effage": effage, "pathlib": pathlib}, "", None, 0)
    failed, tried = doctest.DocTestRunner(verbose=False).run(example)
    assert (failed, tried > 0) == (0, True)


def test_a_model_built_from_classes_has_its_closed_form_and_is_saved_whole():
    rules = [effage.Rule.given("10 years", site="Inland"), effage.Rule.given("4 years", site="Coast")]
    states = [effage.State(name="Sound", ageing=rules), effage.State(name="Fallen", failed=True)]
    study = effage.Study(mission_time=21, intervals=range(1, 3), trials=4000)
    project = effage.Project(time_unit="year").with_factors(site=effage.Factor.categorical(["Inland", "Coast"]))
    project = project.with_models(pole=effage.Component(states=states, study=study))
    choice = effage.run(project).recommendation
    assert choice.failures == pytest.approx((2 + 5) / 2, abs=4 * choice.failures_se)
    effage.save(project, "p.effage")
    assert effage.load("p.effage") == project


def test_sets_are_added_by_name():
    factor = effage.Factor(range=(0, 10), value=effage.Uniform(low=0, high=10))
    factor = factor.with_sets(Low=effage.FuzzySet.triangle(0, 0, 10), High=effage.FuzzySet.trapezoid(0, 8, 10, 10))
    assert (factor.words(), factor.sets["High"].params) == (["Low", "High"], (0, 8, 10, 10))


def test_a_misspelt_path_raises_with_the_nearest_name_and_get_stays_lenient(breaker):
    with pytest.raises(KeyError, match="'current'") as raised:
        breaker["factors.curent"]
    assert raised.value.problems[0].place == ("factors",)
    assert breaker.get("factors.curent") is None
    assert breaker["factors.current"] is breaker.factors["current"]


def containers(node):
    if isinstance(node, dict | list):
        yield node
    for child in children(node).values():
        yield from containers(child)


@pytest.mark.parametrize("name", effage.examples())
def test_nothing_in_a_project_can_be_changed(name, breaker_run):
    project = effage.convert_time_unit(effage.example(name), "week").with_pinned("run", breaker_run)
    for same in (project, copy.deepcopy(project), pickle.loads(pickle.dumps(project))):
        assert same == project
        for container in containers(same):
            with pytest.raises(TypeError):
                container.clear()


def test_a_result_stays_the_callers_to_change(breaker):
    result = effage.run(breaker, trials=10)
    project = breaker.with_result(result)
    result.tables["sweep"].sort(key=lambda row: -row["interval"])
    result.tables["sweep"][0]["cost"] = -1
    assert project.results["breaker"].tables["sweep"] == effage.run(breaker, trials=10).tables["sweep"]


def test_a_notebook_shows_users_text_as_text(breaker):
    project = effage.rename(breaker.set("title", "<i>"), "models.breaker.states.Worn", "<i>")
    for shown in (project, result := effage.explain(project), result.tables["ageing"]):
        assert "&lt;i&gt;" in shown._repr_html_()
        assert "<i>" not in shown._repr_html_()


def test_only_a_study_of_a_component_has_a_recommendation():
    assert not hasattr(effage.run(effage.example("heated-room"), trials=2), "recommendation")


def test_python_errors_name_the_argument_and_the_command_line_the_flag(cli):
    with pytest.raises(effage.InputError, match="`model`"):
        effage.run(effage.example("weld"))
    effage.save(effage.example("weld"), "weld.effage")
    assert "--model" in cli("run", "weld.effage", code=2).stderr
