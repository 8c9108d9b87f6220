"""Timing for the Python peers, by the same rule as bench/measure.mjs."""

from statistics import median
from time import perf_counter


def times_within(seconds, work):
    """The times of as many calls as fill these seconds, and of one at least."""
    times = []
    while sum(times) < seconds:
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return times


def median_ms(work):
    """The median milliseconds of a call, after a warm-up."""
    times_within(0.3, work)
    times = []
    for _ in range(5):
        if sum(times) < 1.5:
            times += times_within(0.06, work)
    return 1000 * median(times)
