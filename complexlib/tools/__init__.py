"""What only the command line runs: export, the learner's workspace and the sheets. Start at cli.py."""
