"""effage's window and command line. Its one public function is `write_report`."""

from effage_ui.reports import write_report

__all__ = ["write_report"]
