"""All that knows numba: how kernels are compiled and cached.

There are two compilers, which give the same numbers. `tuned` leans on numba's internals, and nothing else here may.
`stock` is slower, and takes over when one of those has changed.
"""
