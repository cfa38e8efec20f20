"""All that knows numba: how kernels are compiled and cached, and the few places that lean on its internals."""
