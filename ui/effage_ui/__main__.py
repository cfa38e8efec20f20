"""`python -m effage_ui` is the `effage` command."""

from effage_ui.cli import main

main()
