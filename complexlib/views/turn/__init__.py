"""A complex in three or more variables, to turn by hand until its shadow is flat."""
