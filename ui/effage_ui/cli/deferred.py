"""The modules that most verbs need. Each is imported when it is first used, so that `--help` answers at once."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = ["effage", "errors", "terminal"]


class _Deferred:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        return getattr(import_module(self._module), name)


if TYPE_CHECKING:
    import effage
    from effage_ui.cli import errors, terminal
else:
    effage, errors, terminal = map(_Deferred, ("effage", "effage_ui.cli.errors", "effage_ui.cli.terminal"))
