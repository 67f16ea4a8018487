"""Only an old name for one module of tools/workspace/."""
