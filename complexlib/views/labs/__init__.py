"""The labs: ipywidgets controls around experiments that need Python."""
