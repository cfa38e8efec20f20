"""The main window, the open document, and the runs that follow its edits."""
