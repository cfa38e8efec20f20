"""The component's engine."""

import effage
from tests.benchmarks.timing import per_history, seconds


def measure():
    breaker = effage.example("breaker")
    one, two = (
        per_history(lambda n, threads=threads: effage.run(breaker, trials=n, threads=threads), 20_000, 3)
        for threads in (1, 2)
    )
    yield "a history of the breaker, at all 32 choices, on one thread", f"{one * 1e6:.0f} µs"
    yield "two threads against one", f"{one / two:.2f} times"
    ordinary = seconds(lambda: effage.run(breaker))
    yield (
        "sensitivity of the breaker",
        f"{seconds(lambda: effage.sensitivity(breaker), 2) / ordinary:.0f} ordinary runs",
    )
