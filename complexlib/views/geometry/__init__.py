"""Numbers only: reading the user's functions, the optimum, the window and the projection.

Every picture is made in one direction: run -> geometry -> typed payload -> script or still. Start at `probe.py`.
"""
