"""The exported course, in a browser with the network blocked."""

import re

import pytest
from playwright.sync_api import expect

from complexlib.course.cli import main
from complexlib.course.lessons import bundled_lessons
from tests.browser import CANVAS_IMAGE

NAMES = [f"{path.stem}.html" for path in sorted(bundled_lessons().glob("*.ipynb"))]
RAW_TEX = re.compile(r"\$|\\[A-Za-z]{2,}")
WORDS = "all => (all = all.cloneNode(true), all.querySelectorAll('script').forEach(s => s.remove()), all.textContent)"
SIZE = "content => [content.scrollWidth, content.offsetHeight]"


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    assert main(["slides", "--out", str(folder / "slides")]) == main(["site", "--out", str(folder / "site")]) == 0
    return folder


def assert_sliders_work(view):
    for slider in view.locator("input:enabled").all():
        slider.press("Home")
        before = view.evaluate(CANVAS_IMAGE)
        slider.press("End")
        assert view.evaluate(CANVAS_IMAGE) != before


@pytest.mark.parametrize("name", NAMES)
def test_every_slide_fits_and_works(exported, open_offline, name):
    deck = exported / "slides" / name
    assert deck.stat().st_size < 3_000_000
    page = open_offline(deck)
    page.wait_for_function("Reveal.isReady()")
    assert not RAW_TEX.search(page.locator(".slides").evaluate(WORDS))
    for number in range(page.evaluate("Reveal.getTotalSlides()")):
        page.evaluate(f"Reveal.slide({number}, 0, 99)")
        slide = page.locator("section.present > .content")
        assert slide.locator("h1, h2, h3").count() == 1
        width, height = slide.evaluate(SIZE)
        assert width <= 1280 and height <= 720, f"slide {number + 1} would have to shrink to fit"
        for view in slide.locator(".cl-view").all():
            assert_sliders_work(view)
            page.keyboard.press("ArrowLeft")
            assert page.evaluate("Reveal.getIndices().h") == number


def test_a_prediction_waits_and_a_clicker_leaves_a_player(exported, open_offline):
    page = open_offline(exported / "slides" / NAMES[1])
    page.wait_for_function("Reveal.isReady()")
    go_to = "selector => Reveal.slide(Reveal.getSlides().findIndex(slide => slide.querySelector(selector)))"
    page.evaluate(go_to, ".answer")
    expect(page.locator(".present .answer")).to_be_hidden()
    page.keyboard.press("ArrowRight")
    expect(page.locator(".present .answer")).to_be_visible()
    page.evaluate(go_to, ".cl-view")
    number = page.evaluate("Reveal.getIndices().h")
    page.locator(".present input").press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == number + 1


def test_the_site_is_linked_and_alive(exported, open_offline):
    assert open_offline(exported / "site" / "index.html").locator("li a").count() == len(NAMES)
    for name in NAMES:
        page = open_offline(exported / "site" / name)
        links = page.locator("a").evaluate_all("links => links.map(link => link.getAttribute('href'))")
        assert set(links) <= {*NAMES, "index.html"}
        assert not RAW_TEX.search(page.locator("main").inner_text())
        assert page.locator("details[open]").count() == 0
        for view in page.locator(".cl-view").all():
            assert_sliders_work(view)
        page.close()


def test_a_pdf_has_one_page_a_slide(has_browser, tmp_path):
    assert main(["slides", str(bundled_lessons() / "01_the_complex.ipynb"), "--pdf", "--out", str(tmp_path)]) == 0
    slides = (tmp_path / NAMES[1]).read_text("utf-8").count('<section><div class="content">')
    assert len(re.findall(rb"/Type\s*/Page\b", (tmp_path / "01_the_complex.pdf").read_bytes())) == slides > 10
