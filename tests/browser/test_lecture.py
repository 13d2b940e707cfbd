"""The lecture pages, served by Voilà to a 1280 × 720 screen with no network."""

import pytest
from playwright.sync_api import expect

from tests.browser import driver, remote
from twolevel import lectures

PAGES = lectures.pages()


@pytest.fixture(scope="module")
def url(browser):
    with driver.lecture() as address:
        yield address


@pytest.mark.parametrize("lecture", PAGES, ids=lambda lecture: lecture.path.stem)
def test_a_page_runs_from_the_remote_and_works_from_the_keyboard(browser, url, lecture):
    with driver.projector(browser, url, lecture.path.name) as page:
        assert "import" not in page.inner_text("body")
        remote.walk(page, lecture)
        hall, reading = page.locator(".twolevel-hall"), page.locator(".twolevel-reading")
        closing = reading.inner_text()

        stops = hall.locator("button, select, .noUi-handle").all()
        reached = set()
        readouts = hall.locator(".widget-readout").count()  # Tab stops at these too
        for _ in range(len(stops) + readouts + 1):  # and once outside the page
            page.keyboard.press("Tab")
            reached.add(page.evaluate(remote.FOCUSED))
        assert reached >= set(range(len(stops)))

        for handle in hall.locator(".noUi-handle").all():
            for key in ("End", "Home"):
                handle.press(key)
                page.wait_for_timeout(300)
                assert page.evaluate(remote.LAYOUT) == remote.FITS
        hall.get_by_role("button", name="Reset").press("Enter")
        expect(reading).to_have_text(closing, timeout=remote.WAIT)
        assert page.outside == []


def test_the_keys_between_and_within_pages(browser, url):
    with driver.projector(browser, url, PAGES[0].path.name) as page:
        remote.try_every_key(page, ".noUi-handle")


def test_a_larger_screen_is_filled_too(browser, url):
    with driver.projector(browser, url, PAGES[0].path.name) as page:
        page.set_viewport_size({"width": 1920, "height": 1080})
        page.keyboard.press("PageDown")
        expect(page.locator(".twolevel-reading")).to_be_visible(timeout=remote.WAIT)
        assert page.evaluate(remote.LAYOUT) == remote.FITS
