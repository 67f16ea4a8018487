"""The player: a recorded run, step by step."""
