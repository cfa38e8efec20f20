"""F1 opens the manual at the present step, and the manual can be read there."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from effage_ui.widgets.fields.form import find_named
from effage_ui.widgets.style import apply_theme, shade
from effage_ui.window.kinds import PAGES
from effage_ui.window.manual.contents import contents, text_of
from effage_ui.window.manual.viewer import ManualWindow
from tests.window.driver import LEFT, breathe, wait_until

OWN_PAGES = {
    "Records": "Learn from records",
    "Best schedule": "Find the best schedule",
    "How sure is it?": "See how sure it is",
    "Fleet": "Plan next year's visits",
}


def press_f1(ui):
    ui.activate()
    ui.keys("F1")
    (manual,) = ui.window.findChildren(ManualWindow)
    wait_until(manual.isActiveWindow)
    return manual


def headings_in_view(browser):
    block = browser.cursorForPosition(QPoint(30, 8)).block()
    last = browser.cursorForPosition(browser.viewport().rect().bottomLeft()).block()
    found = []
    while block.isValid() and block.position() <= last.position():
        found += [block.text()] * bool(block.blockFormat().headingLevel())
        block = block.next()
    return found


def pictures(browser):
    return [browser.document().resource(QTextDocument.ResourceType.ImageResource, url) for url in browser.pictures]


def click_link(browser, text):
    assert browser.find(text, QTextDocument.FindFlag.FindCaseSensitively)
    cursor = browser.textCursor()
    cursor.setPosition(cursor.selectionStart() + 2)
    QTest.mouseClick(browser.viewport(), LEFT, pos=browser.cursorRect(cursor).center())
    breathe()


@pytest.mark.parametrize("kind", PAGES)
def test_f1_shows_every_step_of_every_kind(ui, kind):
    ui.window.runner.follows_edits = False
    ui.window.new_interview(kind)
    for page in ui.window.workspace.pages:
        ui.step(page.title)
        assert OWN_PAGES.get(page.title, page.title) in headings_in_view(press_f1(ui).browser)


def test_links_contents_search_and_escape(ui):
    manual = press_f1(ui)
    browser, listed = manual.browser, find_named(manual, "Contents")
    assert browser.page == "index.md"
    click_link(browser, "Learn from records")
    click_link(browser, "moves each value")
    assert "Records correct the expert" in headings_in_view(browser)
    assert listed.currentItem().text() == "Concepts"
    QTest.mouseClick(find_named(manual, "Back"), LEFT)
    assert headings_in_view(browser)[0] == "Learn from records"

    ui.click_item(listed, next(x for x in map(listed.item, range(listed.count())) if x.text() == "Systems"))
    assert browser.page == "models/systems.md"

    ui.keys("Ctrl+F")
    QTest.keyClicks(QApplication.focusWidget(), "sojourn TIME")
    ui.keys("Return")
    assert (browser.page, browser.textCursor().selectedText()) == ("glossary.md", "Sojourn time")
    ui.keys("Escape")
    assert not manual.isVisible()


def test_every_page_fits_and_has_its_pictures(ui):
    browser = press_f1(ui).browser
    for path in (path for pages in contents().values() for path in pages.values()):
        browser.show_topic(path)
        breathe()
        assert not browser.horizontalScrollBar().maximum(), path
        widths = [picture.width() for picture in pictures(browser)]
        assert len(widths) == text_of(path).count("![")
        assert all(50 < width < browser.viewport().width() for width in widths), path
    browser.show_topic("tutorial.md")
    browser.window().resize(700, 500)
    wait_until(lambda: browser.width() < 500 and not browser.horizontalScrollBar().maximum())


def test_equations_follow_the_theme(ui, application):
    browser = press_f1(ui).browser
    browser.show_topic("method/decisions.md")
    for dark in (True, False):
        apply_theme(application, dark)
        breathe()
        (image,) = pictures(browser)
        pixels = (image.pixelColor(x, image.height() // 2) for x in range(image.width()))
        assert {pixel.name() for pixel in pixels if pixel.alpha() == 255} == {shade("ink")}
