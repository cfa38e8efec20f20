"""The heated room. Between events the temperature is an exponential, so each crossing has a closed form."""

import numpy as np

from tests.reference_figures.common import averages

HISTORIES = 4_000_000
# The example holds most of these inside expressions.
MISSION, START, OUTSIDE, LOSS, POWER = 100, 17.0, 13, 0.1, 5
COLD, SWITCH_ON, SWITCH_OFF = 14, 15, 20
FAIL, MEND = 0.01, 0.1


def simulate(count, rng):
    left, temperature, hours_broken = np.full(count, float(MISSION)), np.full(count, START), np.zeros(count)
    working, on, got_cold = np.ones(count, bool), np.ones(count, bool), np.zeros(count, bool)
    while left.any():
        limit = OUTSIDE + POWER / LOSS * (working & on)
        ratio = (temperature - limit) / (np.where(on, SWITCH_OFF, SWITCH_ON) - limit)
        switch = np.where(on & ~working, np.inf, np.log(ratio) / LOSS)
        chance = rng.standard_exponential(count) / np.where(working, FAIL, MEND)
        wait = np.minimum(np.minimum(switch, chance), left)
        temperature = limit + (temperature - limit) * np.exp(-LOSS * wait)
        got_cold |= temperature <= COLD
        hours_broken += wait * ~working
        left -= wait
        on ^= wait == switch
        working ^= wait == chance
    return {
        (MISSION, "room_temperature"): temperature,
        (MISSION, "got_cold"): got_cold,
        (MISSION, "hours_broken"): hours_broken,
    }


def figures(histories=HISTORIES):
    return averages(simulate, histories)
