"""Numbers only: reading the user's functions, the optimum, the window and the projection."""
