"""The three examples of the paper's section 4, with the misprints of our copy corrected."""

from math import sqrt

from complexlib.arrays import Array
from complexlib.solver.problem import Problem


def _rosen_suzuki_f(x: Array) -> float:
    x1, x2, x3, x4 = x.tolist()
    return float(x1 * x1 + x2 * x2 + 2 * x3 * x3 + x4 * x4 - 5 * x1 - 5 * x2 - 21 * x3 + 7 * x4)


def _rosen_suzuki_g(x: Array) -> list[float]:
    x1, x2, x3, x4 = x.tolist()
    return [
        x1 * x1 + x2 * x2 + x3 * x3 + x4 * x4 + x1 - x2 + x3 - x4 - 8,
        x1 * x1 + 2 * x2 * x2 + x3 * x3 + 2 * x4 * x4 - x1 - x4 - 10,
        2 * x1 * x1 + x2 * x2 + x3 * x3 + 2 * x1 - x2 - x4 - 5,
    ]


rosen_suzuki = Problem(
    _rosen_suzuki_f,
    [0, 0, 0, 0],
    inequalities=_rosen_suzuki_g,
    name="Example 1 (Rosen-Suzuki)",
    x_star=[0, 1, 2, -1],
    f_star=-44,
    window=[(-2, 2), (-1.3, 2.7), (-1, 3), (-2.5, 1.5)],
)

# Box's (1965) constants a0..a7, and k1..k35 in rows of five. The paper refers to them without printing them.
_A = (9, 15, 50, 9.583, 20, 15, 6, 0.75)
_K = (
    (-145421.402, 2931.1506, -40.427932, 5106.192, 15711.36),
    (-161622.577, 4176.15328, 2.8260078, 9200.476, 13160.295),
    (-21686.9194, 123.56928, -21.1188894, 706.834, 2898.573),
    (28298.388, 60.81096, 31.242116, 329.574, -2882.082),
    (74095.3845, -306.262544, 16.243649, -3094.252, -5566.2628),
    (-26237, 99, -0.42, 1300, 2100),
    (925548.252, -61968.8432, 23.3088196, -27097.648, -50843.766),
)


def _box_terms(x: Array) -> list[float]:
    _, x2, x3, x4, x5 = x.tolist()
    return [k1 + k2 * x2 + k3 * x3 + k4 * x4 + k5 * x5 for k1, k2, k3, k4, k5 in _K]


def _box_f(x: Array) -> float:
    x1, x2, x3, _, _ = x.tolist()
    a0, a1, a2, a3, a4, a5, a6, a7 = _A
    x6_per_x1, y1, y2, y3, y4, _, rest = _box_terms(x)
    b = x2 + 0.01 * x3
    rate = a2 * y1 + a3 * y2 + a4 * y3 + a5 * y4 + 7840 * a6 - 100000 * a0 - 50800 * b * a7 + rest
    return float(rate * x1 - 24345 + a1 * x6_per_x1 * x1)


def _box_g(x: Array) -> list[float]:
    x1 = x.item(0)
    x6_per_x1, y1, y2, y3, _, extra, _ = _box_terms(x)
    x6, x7 = x6_per_x1 * x1, (y1 + y2 + y3) * x1
    x8 = extra * x1 + x6 + x7
    return [-x6, x6 - 294000, -x7, x7 - 294000, -x8, x8 - 277200]


box = Problem(
    _box_f,
    [2.52, 2, 37.5, 9.25, 6.8],
    inequalities=_box_g,
    bounds=[(0, None), (1.2, 2.4), (20, 60), (9, 9.3), (6.5, 7)],
    maximize=True,
    name="Example 2 (Box)",
    D=[5, 1.2, 40, 0.3, 0.5],
    objective_scale=1e6,
    constraint_scale=1e5,
    x_star=[4.53743097, 2.4, 60, 9.3, 7],
    f_star=5280335.13,
    window=[(0, 8), (1, 2.8), (14, 72), (8.95, 9.4), (6.4, 7.2)],
)


def _hexagon_f(x: Array) -> float:
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x.tolist()
    return float(0.5 * (x1 * x4 - x2 * x3 + x3 * x9 - x5 * x9 + x5 * x8 - x6 * x7))


def hexagon_corners(x: Array) -> list[tuple[float, float]]:
    """The six corners that Example 3's nine variables describe, in order."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x.tolist()
    return [(0.0, 0.0), (x1, x2), (x3, x4), (0.0, x9), (x5, x6), (x7, x8)]


# The corners that g1..g9 keep within 1 of each other. The six sides are not among them.
DIAGONALS = ((0, 2), (0, 3), (0, 4), (1, 3), (1, 4), (1, 5), (2, 4), (2, 5), (3, 5))


def _hexagon_g(x: Array) -> list[float]:
    corners = hexagon_corners(x)
    too_long = []
    for i, j in DIAGONALS:
        across, up = corners[i][0] - corners[j][0], corners[i][1] - corners[j][1]
        too_long.append(across * across + up * up - 1)
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x.tolist()
    return [*too_long, x2 * x3 - x1 * x4, -x3 * x9, x5 * x9, x6 * x7 - x5 * x8]


_HEIGHT = sqrt(3) / 2

hexagon = Problem(
    _hexagon_f,
    [0] * 9,
    inequalities=_hexagon_g,
    bounds=[(None, None)] * 8 + [(0, None)],
    maximize=True,
    name="Example 3 (hexagon)",
    x_star=[1, 0, 0.5, _HEIGHT, 1, 0, 0.5, _HEIGHT, 0],  # one of many
    f_star=_HEIGHT,
    window=[(-1.3, 1.3)] * 9,
)
