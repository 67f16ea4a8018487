import pytest
from nbformat.v4 import new_output

import complexlib as cl
from tests.saved_outputs import difference


def printed(text):
    return [new_output("stream", text=text)]


@pytest.mark.parametrize(
    ("fresh", "is_stale"),
    [
        ("f = -43.9991, error 3e-11", False),
        ("f = -40.1, error 1e-10", True),
        ("F = -43.9990, error 1e-10", True),
        ("f = -43.9990, error 1e-10, 3 stages", True),
        ("", True),
    ],
)
def test_only_last_digits_may_differ(fresh, is_stale):
    assert bool(difference(printed("f = -43.9990, error 1e-10"), printed(fresh))) == is_stale


def test_a_cell_whose_numbers_vary_must_still_keep_its_words():
    saved = printed("BFGS needs 106")
    assert difference(saved, printed("BFGS needs 113"))
    assert not difference(saved, printed("BFGS needs 113"), ["numbers-vary"])
    assert difference(saved, printed("Powell needs 106"), ["numbers-vary"])


def test_a_changed_script_or_picture_is_stale():
    def shown(html):
        return [new_output("display_data", {"text/html": html})]

    run = cl.method_a(cl.problems.disc, max_evaluations=60)
    html = cl.play(run, step=0)._repr_mimebundle_()["text/html"]
    assert not difference(shown(html), shown(html))
    assert "script" in difference(shown(html), shown(html.replace("Pause", "Stop")))
    assert difference(shown(html), shown(cl.play(run, step=9)._repr_mimebundle_()["text/html"]))
