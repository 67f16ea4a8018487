"""The search itself. NumPy only: nothing here draws."""
