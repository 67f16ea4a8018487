"""The paper's tables, live: from an entry to its run, the line-up, and the fit."""
