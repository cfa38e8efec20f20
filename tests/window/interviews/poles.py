"""An invented expert on wooden poles, entered as it was said. The manual's pictures are taken along this path."""

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


def say(ui, text):
    """Type wherever the focus is, and press Enter."""
    for letter in text:
        QTest.keyClicks(QApplication.focusWidget(), letter)
    ui.keys("Return")


def pole_interview(ui):
    """Yields the name of each step when it is done."""
    ui.click("New interview")
    ui.fill({"Title": "Wooden poles", "What wears out": "pole", "Rough life": "about 40 years"})
    ui.click("Add a state")
    ui.fill({"State 1": "Sound", "State 2": "Surface decay", "State 3": "Advanced decay", "State 4": "Unsafe"})
    ui.fill({f"State {number}: failure rate": "never" for number in (1, 2, 3)})
    ui.type("State 4: failure rate", "one year out of three")
    yield "states"

    ui.click("Next")
    ui.type("Factor name", "site")
    ui.choose("The factor is", "one of a few kinds")
    ui.fill({"Kind 1": "Inland", "Kind 2": "Coast", "New kind": "Wet clay"})
    ui.fill({"Kind 1: share": "60%", "Kind 2: share": "1/4"})
    yield "kinds"
    ui.click("Add a factor")
    ui.type("Factor name", "treatment")
    ui.choose("The factor is", "one of a few kinds")
    ui.fill({"Kind 1": "Salt-treated", "Kind 2": "Creosote", "Kind 1: share": "30"})

    ui.click("Next")
    yield "words"
    ui.click("Next")
    ui.cell("Sound → Surface decay", 0, 0)
    for time in ("about 35 years", "25", "15"):
        say(ui, time)
    ui.row("Sound → Surface decay", 1)
    yield "row"
    say(ui, "a third longer than salt-treated ones")
    for table, time in {"Surface decay → Advanced decay": "5 to 15 years", "Advanced decay → Unsafe": "2 to 6"}.items():
        ui.click(f"{table} depends on site")
        ui.click(f"{table} depends on treatment")
        ui.cell(table, 0, 0)
        say(ui, time)
    yield "times"

    ui.click("Next")
    ui.click("A lot")
    ui.settle()
    ui.fill({"The first of ten": "15 years", "The ninth of ten": "60 years"})
    yield "scatter"

    ui.click("Next")
    for word in ("Low", "High", "High", "Low"):
        ui.click(f"Answer {word}")

    ui.click("Next")
    ui.fill({"Share of wear missed": "1/3", "First inspection": "15 years"})
    ui.type("Next inspection after Surface decay", "sooner")
    yield "schedule"
    ui.fill({"Inspection: cost": "40 euro", "Inspection: duration": "no outage"})
    ui.fill({"Repair: cost": "120 euro", "Repair: duration": "none"})
    ui.fill({"Planned replacement: cost": "2,500 euro", "Planned replacement: duration": "3 hours"})
    ui.fill({"Replacement after failure: duration": "10 hours", "Discount rate": "4%"})
    ui.type("Replacement after failure: cost", "20,000")
    yield "doubt"
    ui.click("Read it as 20000")

    ui.click("Next")
    yield "results"

    ui.click("Next")
    ui.type("Fleet size", "12,000")
    yield "life"
