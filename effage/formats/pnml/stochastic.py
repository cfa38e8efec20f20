"""The `StochasticPetriNet` properties. ProM and PM4Py both write them, and mean different things by the numbers."""

import math
from typing import Any
from xml.etree.ElementTree import Element

from effage.base.units import TimeUnit

STOCHASTIC_TOOL = "StochasticPetriNet"
_UNITS: dict[str, tuple[TimeUnit, float]] = {
    "nanoseconds": ("h", 1e-9 / 3600),
    "microseconds": ("h", 1e-6 / 3600),
    "milliseconds": ("h", 1e-3 / 3600),
    "seconds": ("h", 1 / 3600),
    "minutes": ("h", 1 / 60),
    "hours": ("h", 1),
    "days": ("d", 1),
    "weeks": ("week", 1),
    "years": ("year", 1),
}
"""The project's unit, and how many of it make one of ProM's."""
_AGE_MEMORY = "race (age memory)"
_ENABLING_MEMORY = "race (enabling memory)"


def properties_of(element: Element) -> dict[str | None, str]:
    return {one.get("key"): (one.text or "").strip() for one in element.findall("toolspecific/property")}


class StochasticReader:
    """Reads the timing of a net's transitions, and adds to `notes` what it assumed or left out."""

    def __init__(self, net: Element, notes: list[str]) -> None:
        self._notes = notes
        # Only ProM gives the net itself properties.
        self._is_prom = net.find(f"toolspecific[@tool='{STOCHASTIC_TOOL}']") is not None
        properties = properties_of(net)
        unit = properties.get("timeUnit", "").lower()
        self.time_unit: TimeUnit | None
        self.time_unit, self._scale = _UNITS.get(unit, (None, 1.0))
        if self._scale != 1:
            notes.append(f"times were converted from {unit} to hours")
        elif unit and not self.time_unit:
            notes.append(f"the time unit '{unit[:40]}' is not known")
        policy = properties.get("executionPolicy", "").lower() or _ENABLING_MEMORY
        self._memory = {"memory": True} if policy == _AGE_MEMORY else {}
        if policy not in (_AGE_MEMORY, _ENABLING_MEMORY):
            notes.append(
                f"the execution policy '{policy[:40]}' was left out: "
                "transitions race, and each keeps its clock while it stays enabled"
            )

    def timing(self, element: Element) -> dict[str, Any]:
        properties = properties_of(element)
        kind = properties["distributionType"].upper()
        try:
            weight = float(properties.get("weight", 1))
            if kind == "IMMEDIATE":
                return {"weight": weight, "priority": int(properties.get("priority", 0))}
            numbers = [float(text) for text in properties["distributionParameters"].strip(";").split(";")]
            if self._is_prom or (element.find("graphics") is not None and len(numbers) < 3):
                delay = _as_prom(kind, numbers, self._scale)
                meant = "ProM writes them: an exponential's mean, and a uniform's two ends"
            else:
                delay = _as_pm4py(kind, numbers)
                meant = "PM4Py writes them: an exponential's rate, and a uniform's low end and width"
        except (KeyError, ValueError):
            self._notes.append(f"the {kind} delay of '{element.get('id')}' could not be read, so it is immediate")
            return {}
        if not self._is_prom and kind in ("EXPONENTIAL", "UNIFORM"):
            self._notes.append(f"the file does not say what wrote it, so delays were read as {meant}")
        if kind == "NORMAL":
            self._notes.append("normal delays were truncated at 0")
        if weight != 1:
            self._notes.append("weights of timed transitions were left out: they race")
        return {"delay": delay, **self._memory}


def _as_prom(kind: str, numbers: list[float], scale: float) -> float | dict[str, Any]:
    match kind, numbers:
        case "DETERMINISTIC", [value]:
            return value * scale
        case "EXPONENTIAL", [mean]:
            return {"law": "exponential", "mean": mean * scale}
        case "UNIFORM", [low, high]:
            return {"law": "uniform", "low": low * scale, "high": high * scale}
        case "NORMAL", [mean, sd]:
            return {"law": "normal", "mean": mean * scale, "sd": sd * scale, "low": 0}
        case "LOGNORMAL", [mu, sigma]:
            return {"law": "lognormal", "mu": mu + math.log(scale), "sigma": sigma}
        case "GAMMA", [shape, size]:
            return {"law": "gamma", "shape": shape, "scale": size * scale}
        case "BETA", [alpha, beta]:
            return {"law": "beta", "alpha": alpha, "beta": beta, "high": scale}
    raise ValueError(kind)


def _as_pm4py(kind: str, numbers: list[float]) -> float | dict[str, Any]:
    """Its parameters are scipy's. A lognormal or gamma law with a location has no equal here."""
    match kind, numbers:
        case "EXPONENTIAL", [rate]:
            return {"law": "exponential", "rate": rate}
        case "UNIFORM", [low, width]:
            return {"law": "uniform", "low": low, "high": low + width}
        case "LOGNORMAL", [sigma, 0, median]:
            return {"law": "lognormal", "mu": math.log(median), "sigma": sigma}
        case "GAMMA", [shape, 0, size]:
            return {"law": "gamma", "shape": shape, "scale": size}
    return _as_prom(kind, numbers, 1)
