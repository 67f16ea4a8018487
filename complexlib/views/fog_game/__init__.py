"""The fog: a game in which the landscape is hidden."""
