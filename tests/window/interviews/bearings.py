"""Pump bearings, as their expert describes them."""


def interview(ui):
    ui.fill({"What wears out": "bearing", "Rough life": "33 months", "Reading": "Vibration (mm/s)"})
    ui.click("Add a state")
    ui.fill({f"State {at}": name for at, name in enumerate(["Good", "Rough", "Alarming", "Seized"], 1)})
    ui.click("The last state is the failure")
    ui.fill({"State 2: threshold": "4.5 mm/s", "State 3: threshold": "7.1"})
    ui.step("Ageing rules")
    for table, time in {
        "Rough → Alarming": "the P-F interval is 4 to 8 months",
        "Alarming → Seized": "a month",
    }.items():
        ui.click(f"{table} depends on load")
        ui.cell(table, 0, 0)
        ui.type("Time as it is said", time)
    ui.click("Next")
    ui.click("Use the span instead")
    ui.step("Repair outcomes")
    ui.click("We do not repair")
    ui.step("Policy")
    ui.fill({"Share of wear missed": "one time in five", "Most unavailability": "0.06", "Discount rate": ""})
