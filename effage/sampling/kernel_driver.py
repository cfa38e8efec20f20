"""Calling a kernel, which cannot raise or allocate, and acting on the fault that it records."""

from collections.abc import Callable, Iterable
from typing import Protocol, TypeVar

from effage.base.arrays import RecordArray
from effage.base.problems import Cancelled, InputError
from effage.sampling.faults_kernel import Cause


class HasFault(Protocol):
    @property
    def fault(self) -> RecordArray: ...


W = TypeVar("W", bound=HasFault)


def first_that_fits(attempts: Iterable[W], explain: Callable[[W], InputError]) -> W | None:
    """Each of the `attempts` has larger buffers than the last. `explain` words any fault but a full buffer."""
    for work in attempts:
        match work.fault[0]["cause"]:
            case Cause.NONE:
                return work
            case Cause.CANCELLED:
                raise Cancelled("the run was cancelled")
            case cause if cause != Cause.BUFFER_FULL:
                raise explain(work)
    return None
