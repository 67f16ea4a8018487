"""A complex in three or more variables, to turn by hand until its projection is a line."""
