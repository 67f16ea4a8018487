"""The lessons' challenges, played by an unsteady hand: the right idea wins, and a wrong one gets help."""

import numpy as np
import pytest

import complexlib as cl
from complexlib.problems import disc, obstacle, triangle
from tests.conftest import middle
from tests.views.test_sandbox import Hand

FOUR = [[1.2, 0.3], [2.8, 0.1], [3.1, 0.9], [2.2, 0.7]]
WOBBLE = 3  # pixels: the standard deviation, across and down, of every press and every release


class Unsteady(Hand):
    def __init__(self, page, touch):
        self.page, self.random = page, np.random.default_rng(touch)
        self.finger = touch and page.context.new_cdp_session(page)

    def stroke(self, start, end=None):
        """A drag between two pixels, or a tap."""
        path = [np.add(point, self.random.normal(0, WOBBLE, 2)).tolist() for point in (start, end) if point is not None]
        if self.finger:
            for kind, points in [
                *zip(["touchStart", "touchMove"], ([point] for point in path), strict=False),
                ("touchEnd", []),
            ]:
                self.finger.send(
                    "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]}
                )
        else:
            self.page.mouse.move(*path[0])
            self.page.mouse.down()
            self.page.mouse.move(*path[-1])
            self.page.mouse.up()

    def arrange(self, places):
        for start, end in zip(self.vertices(), places, strict=True):
            self.stroke(self.pixel(start), self.pixel(end))

    def slide(self, name, share):
        slider = self.page.get_by_role("slider", name=name, exact=True)
        box, (_, y) = slider.bounding_box(), middle(slider)
        now = slider.evaluate("input => (input.value - input.min) / (input.max - input.min)")
        self.stroke(*([box["x"] + 8 + at * (box["width"] - 16), y] for at in (now, share)))

    def point_at(self, places):
        for x in places:
            asked = self.page.locator("canvas").first.evaluate("canvas => canvas.toDataURL()")
            self.stroke(self.pixel(x))
            self.page.wait_for_function("old => document.querySelector('canvas').toDataURL() !== old", arg=asked)


def trials(P, alpha=1.3):
    """The first three from the complex P, by eq. 6."""
    P, found = np.array(P), []
    while len(found) < 3:
        H = np.argmax([triangle.f(x) for x in P])
        centroid = np.delete(P, H, axis=0).mean(axis=0)
        for k in range(9):
            found.append(centroid + alpha * 0.5**k * (centroid - P[H]))
            if not triangle.violation(found[-1]) and triangle.f(found[-1]) < triangle.f(P[H]):
                break
        P[H] = found[-1]
    return found[:3]


def arranging(*places):
    return lambda hand: hand.arrange(places)


# name: (the problem, its options, the right idea, wrong ideas by the help that they get)
GAMES = {
    "collapse": (
        triangle,
        {"vertices": FOUR, "challenge": "collapse"},
        arranging((1.2, 0.3), (2.8, 0.5), (3.6, 0.6), (2, 0.4)),
        {
            "width": arranging((1.5, 0.3), (2.5, 0.2), (3.2, 0.8), (2.2, 0.9)),
            "Aim it somewhere else": arranging((3, 0.15), (3, 0.5), (3, 1.4), (3, 0.95)),
        },
    ),
    "step-iii": (
        obstacle,
        {"vertices": [(-3, 2.6), (-2.2, 1.2), (-1.6, 2.8), (-1, 1.8)], "challenge": "step-iii", "one_step": True},
        arranging((-2.5, 0), (-0.8, -1.4), (1.5, 0), (-0.6, 1.4)),
        {
            "this is a Step II": arranging((-3, -2), (-2, -2), (-2, -3), (-1.2, -2.4)),
            "leaves out the worst vertex": arranging((-3.2, 0), (1.5, -1.2), (2, 0), (1, 1.4)),
        },
    ),
    "overshoot": (
        disc,
        {"method": "B", "estimate": 0, "challenge": "overshoot"},
        lambda hand: hand.slide("epsilon", 0.95),
        {"too soon": lambda hand: hand.slide("epsilon", 0.1), "Closer": lambda hand: hand.slide("epsilon", 0.76)},
    ),
    "your turn": (
        triangle,
        {"vertices": FOUR, "your_turn": True},
        lambda hand: hand.point_at(trials(FOUR)),
        {"Click where": lambda hand: hand.point_at(trials(FOUR, alpha=0.1))},
    ),
}


def player(open_offline, tmp_path, name, touch):
    """Returns a function that plays an idea from the opening, and says whether it won, and the caption."""
    problem, options, *_ = GAMES[name]
    controls = ["w", "epsilon"] if name == "overshoot" else ["vertices", "your_turn"]
    html = cl.sandbox(problem, controls=[*controls, "reset"], **options).html_without_still()
    (tmp_path / "game.html").write_text(f"<!doctype html><meta charset=utf-8>{html}", "utf-8")
    page = open_offline(tmp_path / "game.html")
    page.set_viewport_size({"width": 375, "height": 720} if touch else {"width": 916, "height": 720})
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    hand = Unsteady(page, touch)
    if name == "your turn":
        hand.press("Your turn")  # back to the handles, which give the scale
    if name != "overshoot":
        Hand.__init__(hand, page)

    def play(idea):
        page.get_by_role("button", name="Reset").dispatch_event("click")
        idea(hand)
        return page.locator(".cl-view.cl-won").count() == 1, hand.caption

    return play


@pytest.mark.parametrize("touch", [False, True], ids=["mouse", "touch"])
@pytest.mark.parametrize("name", GAMES)
@pytest.mark.slow
def test_the_right_idea_wins_nine_times_in_ten_and_a_wrong_one_gets_help(open_offline, tmp_path, name, touch):
    play, (*_, right, wrong) = player(open_offline, tmp_path, name, touch), GAMES[name]
    assert sum(play(right)[0] for _ in range(10)) >= 9
    for advice, idea in wrong.items():
        won, caption = play(idea)
        assert not won and advice in caption
