"""Plots stay inside their edges, and say what they leave out."""

import re

import pytest
from matplotlib.text import Text

import effage
from effage.reporting.plots.catalogue import chart, draw
from effage.reporting.plots.options import PlotOptions
from tests.support import holds, line_with, project_of


def texts(figure):
    return [text.get_text() for text in figure.findobj(Text)]


def result_of(**tables):
    return effage.Result(tables=tables)


def parts(count):
    return result_of(by_part=[{"part": f"p{at}", "cost": at, "system_failures": 0} for at in range(count)])


def test_bars_grow_with_their_rows_and_say_when_some_are_left_out():
    assert len(effage.figure(parts(17), "parts").axes[0].patches) == 17
    sheet = draw(parts(40), "parts", PlotOptions(size=(6, 3), titled=False))
    labels = [label.get_text() for label in sheet.axes.get_yticklabels()]
    assert labels[0] == "p39"
    assert f"Showing {len(labels)} of 40 parts" in texts(sheet.figure)


def test_the_present_policy_is_drawn_however_it_ranks():
    same = {"interval": 1, "cost": 1, "excess_se": 0}
    rows = [{"policy": f"p{at}", "present": at == 30, "excess": at, **same} for at in range(31)]
    sheet = draw(result_of(policies=rows, recommendation=[{"objective": "cost"}]), "policies", PlotOptions())
    assert sheet.axes.get_yticklabels()[-1].get_text() == "p30"


def test_with_nothing_at_stake_the_main_plot_is_the_one_that_has_bars():
    result = effage.sensitivity(effage.example("proof-test"), trials=200)
    assert list(effage.plots(result)) == ["movement", "tornado"]
    assert not any(row["effect"] for row in result.tables["influence"])
    assert line_with(texts(effage.figure(result, "tornado")), "no", "statement")


def test_a_saving_of_unavailability_is_drawn_in_the_unit_of_its_table():
    axes = effage.figure(result_of(assets=[{"asset": "a", "unavailability_saved": 0.002}]), "savings").axes[0]
    assert axes.patches[0].get_width() == pytest.approx(0.2)
    assert holds(axes.get_xlabel(), "unavailability", "(%)")


def test_the_band_of_a_hazard_stops_at_0():
    rows = [{"time": time, "hazard": 1, "hazard_se": 2} for time in (0, 1)]
    assert chart(result_of(reliability=rows), "hazard", PlotOptions()).series[0].band[0] == [0, 0]


@pytest.mark.parametrize("width", [4.5, 6, 7.5])
def test_long_words_stay_inside_the_figure(breaker_run, width):
    overlays = {f"{'WORN OUT ' * at}{at}": breaker_run for at in range(1, 5)}
    figure = draw(
        breaker_run, "cost", PlotOptions(size=(width, 4), source="A long title " * 20, overlays=overlays)
    ).figure
    figure.draw_without_rendering()
    for artist in (*figure.legends, *figure.texts, *(x for x in figure.findobj(Text) if "long" in x.get_text())):
        extent = artist.get_window_extent()
        assert 0 <= extent.x0 < extent.x1 <= figure.bbox.width


def test_a_subject_goes_to_the_plots_of_a_folder_that_know_it(tmp_path):
    effage.export(effage.run(effage.example("heated-room"), trials=5), tmp_path, subject="got_cold")
    assert {path.stem for path in tmp_path.glob("*.png")} == {"observers", "variables"}


def test_a_report_sets_out_the_models_inside_and_each_time_in_a_column():
    def chain(rate):
        states = [{"name": "Up"}, {"name": "Down", "failed": True}]
        study = {"mission_time": 2, "times": [1, 2], "method": "solve"}
        transitions = [{"from": "Up", "to": "Down", "rate": rate}]
        return {"kind": "multistate", "states": states, "transitions": transitions, "study": study}

    project = project_of(models={"outer": chain("hazard(core, t)"), "core": chain(0.6931471806)})
    html = effage.report_html(project, "outer")
    _, inner = re.split(r"<h2[^>]*>[^<]*\bcore\b[^<]*</h2>", html)
    assert "0.6931471806" in inner
    assert '<td>Up</td><td align="right">0.5</td><td align="right">0.25</td>' in html
