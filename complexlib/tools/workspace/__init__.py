"""`complexlib lab`: a learner's own copy of the lessons, open in JupyterLab."""
