"""Still figures and tables."""
