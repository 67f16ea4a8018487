"""Morrison's compass, live, beside the x plane."""
