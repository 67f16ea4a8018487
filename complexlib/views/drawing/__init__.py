"""What the matplotlib pictures share."""
