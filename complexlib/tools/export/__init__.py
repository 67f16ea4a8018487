"""Notebooks, turned into slides and static pages."""
