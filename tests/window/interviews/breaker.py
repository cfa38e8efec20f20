"""The breaker, rebuilt from New interview. The tutorial's screenshots are taken along this path."""


def interview(ui):
    """Yields the name of each step when it is done."""
    yield "start"
    ui.click("New interview")
    ui.fill({"Title": "Circuit breaker", "What wears out": "contacts", "Expert": "Switchgear team"})
    ui.fill({"State 1: failure rate": "1e-6", "State 2: failure rate": "2,1e-5", "State 3: failure rate": "1 per 40 h"})
    yield "states"

    ui.click("Next")
    ui.fill({"Factor name": "current", "Factor unit": "kA", "Range from": 10, "Range to": 50})
    ui.click("Changes over time")
    yield "factors"

    ui.click("Next")
    ui.type("Range to", "8000")
    words = {"Small": (1900, 2800, 3800), "Medium": (2800, 3800, 4800), "High": (3800, 4800, 5800)}
    for number, (word, corners) in enumerate(words.items(), 1):
        ui.type(f"Word {number}", word)
        ui.fill(
            {f"Word {number}: {key}": x for key, x in zip(("at least", "typically", "at most"), corners, strict=True)}
        )
    ui.fill({"New word": "Very small", "New word: at least": "2 months", "New word: typically": "2,5 months"})
    ui.type("New word: at most", "3 months")
    yield "time"

    ui.click("Next")
    ui.click("As new → Worn depends on current")
    ui.click("Answer Very small")
    ui.click("Answer High")
    ui.click("Answer Medium")
    ui.keys("Alt+2")
    ui.type("Reason", "Heavy currents erode the contacts.")
    yield "ageing"

    ui.click("Next")
    ui.click("Not at all")
    ui.click("Next")
    for word in ("Low", "High", "High", "Low"):
        ui.click(f"Answer {word}")
    yield "outcomes"

    ui.click("Next")
    jobs = {
        "Inspection": (8, 400),
        "Repair": (8, 300),
        "Planned replacement": (16, 2500),
        "Replacement after failure": (40, 20000),
    }
    for job, (hours, cost) in jobs.items():
        ui.fill({f"{job}: duration": f"{hours} h", f"{job}: cost": cost})
    ui.fill({"Mission time": "15 y", "First interval": 500, "Last interval": 8000, "Step": 250})
    yield "policy"

    ui.click("Next")
    yield "results"

    ui.step("Why this number?")
    ui.tab("Table to explain", "Worn")
    ui.type("Value of current", "40")
    yield "why"
