"""The usual compiler, which changes numba's through its internals. Importing any of these modules may fail."""
