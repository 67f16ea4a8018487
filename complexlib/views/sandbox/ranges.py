"""The ranges of the sandbox's sliders and of its chart. They are fixed, so that they hold still during a drag."""

from math import ceil, floor, log10

from complexlib.arrays import significant
from complexlib.views.geometry.backdrop import BackdropData, power_of_ten, ticks
from complexlib.views.sandbox.payload import Settings, SliderData
from complexlib.views.sandbox.scene import Scene

USUAL_W_POWERS = (-2, 4)
POWERS_BELOW_BALANCE, POWERS_ABOVE_BALANCE = 1, 3  # w must reach from slow updates to an ill-conditioned F
ERROR_POWERS = 12  # that the chart of errors shows


def sliders_of(scene: Scene, settings: Settings) -> list[SliderData]:
    sliders = [
        _slider("alpha", settings["alpha"], 1.0, 3.0, 0.05),
        _slider("beta", settings["beta"], 0.05, 0.95, 0.05),
        _slider("N", settings["N"], 3, 12, 1),
    ]
    if settings["method"] == "A":
        return sliders
    balance = round(log10(scene.balanced_w))
    lowest_w = min(USUAL_W_POWERS[0], balance - POWERS_BELOW_BALANCE)
    highest_w = max(USUAL_W_POWERS[1], balance + POWERS_ABOVE_BALANCE)
    low, high = _estimates(scene, settings["estimate"])
    step = 10.0 ** floor(log10((high - low) / 20))
    low, high = (significant(round(end / step) * step, 12) for end in (low, high))
    return [
        *sliders,
        _slider("w", log10(settings["w"]), lowest_w, highest_w, 0.1, logarithmic=True),
        _slider("estimate", settings["estimate"], low, high, step),
        _slider("epsilon", log10(settings["epsilon"]), -6, -0.3, 0.1, logarithmic=True),
    ]


def _slider(
    name: str, opening: float, low: float, high: float, step: float, *, logarithmic: bool = False
) -> SliderData:
    return SliderData(name=name, min=min(low, opening), max=max(high, opening), step=step, logarithmic=logarithmic)


def _estimates(scene: Scene, estimate: float) -> tuple[float, float]:
    """A range that holds the first estimate, and both sides of the optimum."""
    reach = scene.problem.sign * max(scene.gap, abs(estimate - scene.best_f))
    low, high = sorted([scene.best_f - 1.25 * reach, scene.best_f + 0.75 * reach])
    return low, high


def shows_error(scene: Scene, settings: Settings) -> bool:
    """The error in f is charted only where all its digits are known."""
    return settings["method"] == "A" and scene.optimum is not None and scene.optimum.stated and scene.surface.exact


def chart_of(scene: Scene, settings: Settings) -> BackdropData:
    if shows_error(scene, settings):
        top = ceil(log10(scene.gap)) + 1
        label, low, high = "error in f", top - ERROR_POWERS - 0.5, top + 0.5
        marks = [(float(k), power_of_ten(k)) for k in range(top - 1, top - ERROR_POWERS - 1, -5)]
    elif settings["method"] == "B":
        label, (low, high) = "estimate", _estimates(scene, settings["estimate"])
        marks = ticks(low, high)
    else:
        gap = scene.problem.sign * scene.gap
        label, (low, high) = "best f", sorted([scene.best_f - 0.3 * gap, scene.best_f + 3 * gap])
        marks = ticks(low, high)
    return BackdropData(
        window=[0, low, 1.03 * settings["budget"], high],
        shapes=[],
        labels=[],
        axes=["evaluations", label],
        ticks=[ticks(0, settings["budget"]), marks],
        alt=f"The {label} against evaluations. Drag across it to step through the run.",
    )
