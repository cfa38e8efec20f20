"""The manual inside the window. It needs no network and no browser."""
