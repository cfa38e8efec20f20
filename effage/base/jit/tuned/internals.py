"""The private names of numba that can be looked for without compiling. `probe` finds the loss of any other.

Each one that is overridden or assigned to must be here: under a new name it would raise nothing, and be ignored.
"""

from pkgutil import resolve_name

NAMES = {
    "numba.core.caching:IndexDataCacheFile": ("_data_path", "_load_data", "_load_index", "_open_for_write", "save"),
    "numba.core.codegen:JITCodeLibrary": (
        "_finalized",
        "_optimize_final_module",
        "_optimize_functions",
        "add_ir_module",
        "finalize",
    ),
    "numba.core.compiler:Compiler": ("compile_extra", "define_pipelines"),
    "numba.core.compiler:Flags": ("_values", "no_compile"),
    "numba.core.compiler_machinery:FunctionPass": ("run_pass",),
    "numba.core.config": ("CACHE_DIR",),
    "numba.core.errors": ("_termcolor_inst",),
    "numba.core.types:Function": ("get_call_type",),
    "numba.core.types:Type": ("key",),
    "numba.core.typing.context:BaseContext": (
        "resolve_function_type",
        "resolve_getattr",
        "resolve_setitem",
        "resolve_value_type",
    ),
    "numba.core.typing.templates:AttributeTemplate": ("generic_resolve",),
}


def require_all() -> None:
    for place, names in NAMES.items():
        owner = resolve_name(place)
        for name in names:
            getattr(owner, name)
