import time


def seconds(action, repeats=5):
    """The best of several tries, which is the least disturbed by the rest of the machine."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def per_history(run, trials, repeats=5):
    """The difference between two sizes, so that setting up does not count."""
    run(2)
    return (seconds(lambda: run(trials + 2), repeats) - seconds(lambda: run(2), repeats)) / trials
