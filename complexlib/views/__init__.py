"""The pictures and labs of the lessons. Each function returns something to leave as a cell's last line."""

from complexlib.views.charts import chart, progress, spread, strips
from complexlib.views.explorer import explore
from complexlib.views.geometry import compass, pairs, region
from complexlib.views.hexagon import hexagons, play_hexagon
from complexlib.views.labs import lab
from complexlib.views.player import play
from complexlib.views.text import progress_bar, table

__all__ = [
    "chart",
    "compass",
    "explore",
    "hexagons",
    "lab",
    "pairs",
    "play",
    "play_hexagon",
    "progress",
    "progress_bar",
    "region",
    "spread",
    "strips",
    "table",
]
