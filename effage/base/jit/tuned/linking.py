"""Optimising a kernel and its helpers once, as one module.

Left alone, numba links each function with all that it calls, optimises the whole and makes machine code of it. So a
helper eight calls deep is compiled nine times, and only the last is ever run.
"""

import zlib
from typing import Any

from numba.core.codegen import JITCodeLibrary


class _Library(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """The passes over the whole module begin with the same ones."""
        module.data_layout = self._codegen._data_layout

    def _link_callees(self) -> None:
        """Bring everything that is called, however indirectly, into this library's module."""
        callees = list(dict.fromkeys(self._linking_libraries))
        for callee in callees:
            if isinstance(callee, HelperLibrary):
                callees.extend(one for one in callee._linking_libraries if one not in callees)
                self._final_module.link_in(callee._final_module, preserve=True)
        # numba's own functions come last, because they are dropped unless something already refers to them.
        for callee in callees:
            if not isinstance(callee, HelperLibrary):
                self._final_module.link_in(callee._get_module_for_linking(), preserve=True)
        self._linking_libraries: list[Any] = []


class HelperLibrary(_Library):
    """Holds a helper's code for kernels to link. It never becomes machine code of its own."""

    always_inline = False

    def add_ir_module(self, module: Any) -> None:
        """With numba's own option for inlining, each `min` and `max` would be compiled both with it and without."""
        for function in module.functions:
            if self.always_inline and not function.is_declaration:
                function.attributes.add("alwaysinline")
        super().add_ir_module(module)

    def finalize(self) -> None:
        self._finalized = True


class KernelLibrary(_Library):
    """Holds a kernel, with its own copy of each helper."""

    def finalize(self) -> None:
        own = {function.name for function in self.get_defined_functions()}
        suffix = zlib.crc32(" ".join(sorted(own)).encode())
        self._link_callees()
        for function in self.get_defined_functions():
            if function.name not in own:
                # LLVM may now drop it or change its arguments. Under its old name, later code would be bound to it.
                function.linkage = "internal"
                function.name = f"{function.name}.{suffix}"
        super().finalize()

    def _optimize_final_module(self) -> None:
        """Without numba's first round, which is there to prune reference counts."""
        made = self._codegen._module_pass_manager()
        manager, *builder = made if isinstance(made, tuple) else (made,)  # numba 0.61 has no builder
        manager.run(self._final_module, *builder)
