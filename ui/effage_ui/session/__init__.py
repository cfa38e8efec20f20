"""The open project: its undo stack, its files, and the runs and exports in the background."""
