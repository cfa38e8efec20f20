"""Building the Windows installer, and checking what effage depends on. None of it is installed."""
