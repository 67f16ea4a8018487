"""The pictures and labs of the lessons. Each function returns something to leave as a cell's last line."""

from complexlib.views.explorer.view import explore
from complexlib.views.figures.charts import chart, progress, spread, strips
from complexlib.views.figures.hexagon import hexagons, play_hexagon
from complexlib.views.figures.planes import gradients, trails
from complexlib.views.figures.regions import pairs, region
from complexlib.views.figures.text import progress_bar, table
from complexlib.views.fog_game.view import fog
from complexlib.views.labs.catalogue import lab
from complexlib.views.live_tables.view import rebuild
from complexlib.views.morrison_update.view import compass, swing
from complexlib.views.player.view import play
from complexlib.views.rotation.view import turn

__all__ = [
    "chart",
    "compass",
    "explore",
    "fog",
    "gradients",
    "hexagons",
    "lab",
    "pairs",
    "play",
    "play_hexagon",
    "progress",
    "progress_bar",
    "rebuild",
    "region",
    "spread",
    "strips",
    "swing",
    "table",
    "trails",
    "turn",
]
