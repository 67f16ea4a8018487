"""What the views share: the canvas, backdrops, the theme, and embedding."""
