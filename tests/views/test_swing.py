import re

import numpy as np
import pytest
from playwright.sync_api import expect

import complexlib as cl
from complexlib import problems
from complexlib.views.swing.view import swing
from tests.conftest import drag_by, middle, readings


def test_the_fences_swings_follow_its_formula(show):
    page = show(swing(problems.fence, w=1, estimate=-1))
    page.emulate_media(reduced_motion="reduce")
    for k in (1, 2, 3):
        page.get_by_role("button", name="Swing").click()
        estimate = 1 - 2 * (1 - 0.5**0.5) ** k
        expect(page.get_by_role("button", name="estimate at")).to_have_accessible_name(f"estimate at {estimate:.4g}")


def test_the_estimate_the_weight_and_x_can_each_be_moved(show):
    page, explorer = show(swing(problems.disc, w=0.5, estimate=-1)), cl.explore(problems.disc)
    foot, weight, pointer = (page.get_by_role("button", name=f"{name} at") for name in ("estimate", "weight", "x"))
    seen = []

    def assert_it_has_changed_and_is_true():
        text = page.locator(".cl-status").inner_text().replace("−", "-")
        estimate, radius, *x, distance = map(float, re.findall(r"-?\d[.\d]*", text))
        w = float(page.get_by_label("w", exact=True).get_attribute("aria-valuetext"))
        assert radius**2 == pytest.approx(explorer.readout(w=w, estimate=estimate).min_F, rel=3e-3)
        place = problems.disc.f(x) - estimate, w**0.5 * problems.disc.violation(x)
        assert distance == pytest.approx(np.hypot(*place), rel=0.02) and distance >= radius
        assert ("infeasible" in text) == (place[1] > 0)
        assert (estimate, w, x) not in seen
        seen.append((estimate, w, x))

    assert_it_has_changed_and_is_true()
    for handle, right, down in ((foot, 30, 0), (weight, 0, 40), (pointer, -20, 40)):
        for touch in (False, True):
            drag_by(handle, right, down, touch)
            assert_it_has_changed_and_is_true()
        handle.press("Shift+ArrowLeft" if right else "Shift+ArrowUp")
        assert_it_has_changed_and_is_true()
    x, y = middle(page.locator("canvas").last)
    page.mouse.move(x + 60, y - 40)
    assert_it_has_changed_and_is_true()

    drag_by(foot, 900, 0)
    expect(page.locator(".cl-caption")).to_contain_text("Past the optimum")
    assert readings(page)["radius"] == 0 and 1 < readings(page)["estimate"] <= 1.8


@pytest.mark.parametrize(
    ("problem", "settings", "advice"),
    [
        (problems.rosen_suzuki, {}, "one or two variables"),
        (problems.disc, {"w": 0}, "above 0"),
        (problems.disc, {"estimate": 2}, "below the optimum"),
    ],
)
def test_bad_input_says_what_to_change(problem, settings, advice):
    with pytest.raises(ValueError, match=advice):
        swing(problem, **{"w": 1, "estimate": -1} | settings)
