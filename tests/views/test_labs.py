import pytest

from complexlib import views
from complexlib.views.labs import LABS


def picture(lab):
    """What the lab shows now, without the line of text under it."""
    html = lab._screen.outputs[0]["data"]["text/html"]
    assert "These settings failed" not in html
    return html.rpartition("<div")[0]


@pytest.mark.parametrize("name", LABS)
def test_each_control_changes_the_picture_from_end_to_end(name):
    lab = views.lab(name)
    opening = picture(lab)
    for control in lab.controls.values():
        assert control.description
        trait, ends = (
            ("index", (0, len(control.options) - 1))
            if control.has_trait("options")
            else ("value", (control.min, control.max))
        )
        default, pictures = getattr(control, trait), []
        for end in ends:
            setattr(control, trait, end)
            pictures.append(picture(lab))
        assert all(pictures) and pictures[0] != pictures[1], control.description
        setattr(control, trait, default)
    assert picture(lab) == opening


def test_the_landscape_lab_offers_each_problems_own_slices():
    lab = views.lab("landscape")
    menu, slices = lab.controls["problem"], lab.controls["axes"]
    for index in (1, 2, 3, 4, 0):
        slices.index = len(slices.options) - 1
        menu.index = index
        assert len(slices.options) == max(1, menu.value.n * (menu.value.n - 1) // 2)
        assert menu.value.name in picture(lab)


def test_a_lab_offers_its_controls_and_a_still():
    bundle = views.lab("search")._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in bundle and "<img" in bundle["text/html"]


def test_an_unknown_lab_lists_the_choices():
    with pytest.raises(ValueError, match="search, restarts"):
        views.lab("nonesuch")
