from itertools import product

import numpy as np
import pytest

import complexlib as cl
from complexlib.views.geometry.projection import choose_plane, hull

SPACE = cl.Problem(np.sum, [0, 0, 0])
BRICK = np.array(list(product([0, 6], [0, 1], [0, 3])), float)


@pytest.mark.parametrize("axes", [(0, 2), ("x1", "x3")])
def test_a_bricks_shadow_is_a_rectangle(axes):
    assert hull(choose_plane(SPACE, axes).project(BRICK)).tolist() == [[0, 0], [6, 0], [6, 3], [0, 3]]


def test_principal_axes_find_the_largest_face_of_a_tilted_brick():
    turn, _ = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))
    tilted = BRICK @ turn + 5
    plane = choose_plane(SPACE, "principal", tilted)
    assert abs(plane.project(tilted)) == pytest.approx(np.tile([3, 1.5], (8, 1)))
    assert plane.labels == ("principal axis 1 (78%)", "principal axis 2 (20%)")


def test_a_slice_holds_the_other_variables():
    assert choose_plane(SPACE, (2, 0)).lift(np.array([7.0, 8.0]), np.array([1.0, 2, 3])).tolist() == [8, 2, 7]


def test_the_hull_of_a_collapsed_complex():
    assert hull(np.array([[0.0, 0], [1, 1], [2, 2]])).tolist() == [[0, 0], [2, 2]]
    assert hull(np.ones((4, 2))).tolist() == [[1, 1]]


@pytest.mark.parametrize("axes", [(0, 0), (0, 3), ("x1", "y"), (0, 1, 2), "pca", 1])
def test_bad_axes_list_the_choices(axes):
    with pytest.raises(ValueError, match="x1, x2, x3"):
        choose_plane(SPACE, axes)
