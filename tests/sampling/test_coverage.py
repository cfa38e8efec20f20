import math

import effage


def test_95_percent_margins_cover_the_closed_form_about_95_percent_of_the_time():
    rate, interval, seeds = 2e-5, 8760, 400
    valve = effage.example("proof-test").set("models.valve.study.intervals", [interval])
    valve = valve.set("models.valve.states.0.failure_rate", rate)
    exact = 1 + math.expm1(-rate * interval) / (rate * interval)
    rows = [effage.run(valve, trials=300, seed=seed, threads=1).tables["sweep"][0] for seed in range(seeds)]
    covered = sum(abs(row["unavailability"] - exact) <= 1.96 * row["unavailability_se"] for row in rows)
    assert abs(covered / seeds - 0.95) <= 3 * math.sqrt(0.95 * 0.05 / seeds)
