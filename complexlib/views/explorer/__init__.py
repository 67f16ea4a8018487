"""The explorer: a penalty landscape with its settings on sliders."""
