import os
import subprocess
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


def processor_seconds(command, **environment):
    """Of a new process, on all its threads. Windows does not report it, and gets the time on the clock."""
    start, before = time.perf_counter(), os.times()
    subprocess.run(command, check=True, capture_output=True, env={**os.environ, **environment})
    after = os.times()
    used = after.children_user + after.children_system - before.children_user - before.children_system
    return used or time.perf_counter() - start
