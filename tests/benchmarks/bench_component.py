"""The component's engine."""

import effage
from tests.benchmarks.timing import per_history, seconds
from tests.component.test_rare_failures import rare_defect


def measure():
    breaker = effage.example("breaker")
    one, two = (
        per_history(lambda n, threads=threads: effage.run(breaker, trials=n, threads=threads), 20_000, 3)
        for threads in (1, 2)
    )
    yield "a history of the breaker, at all 32 choices, on one thread", f"{one * 1e6:.0f} µs"
    yield "two threads against one", f"{one / two:.2f} times"
    scattered = breaker.set("models.breaker.states.0.scatter", {"family": "gamma", "cv": 0.3})
    scattered = scattered.set("models.breaker.states.1.scatter", {"family": "weibull", "cv": 0.3})
    slower = per_history(lambda n: effage.run(scattered, trials=n, threads=1), 20_000, 3) / one
    yield "the breaker with scatter, against without", f"{slower:.2f} times as long"
    yield "a run with a defect once in 50,000 years", f"{seconds(lambda: effage.run(rare_defect())):.2f} s"
    poles = effage.example("poles")
    found = []
    search = seconds(lambda: found.append(effage.optimize(poles)), 1)
    cost = effage.run(effage.apply_policy(poles, found[0]), trials=1_000_000, seed=2).tables["recommendation"][0][
        "cost"
    ]
    yield "the poles' best schedule, and its cost on a million other histories", f"{search:.0f} s, {cost:.0f}"
    ordinary = seconds(lambda: effage.run(breaker))
    yield (
        "sensitivity of the breaker",
        f"{seconds(lambda: effage.sensitivity(breaker), 2) / ordinary:.0f} ordinary runs",
    )
