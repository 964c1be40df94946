"""FreeCAD's geometry kernel gives up on some shapes. That is bad input, and no fault."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import FreeCAD as App
import Part as OCC

from ..core.errors import BalancerError
from ..progress import last_task
from ..words import tr

KERNEL_ERRORS = (RuntimeError, TypeError, ValueError)  # all that one of its calls may raise


@contextmanager
def refusing_bad_geometry() -> Iterator[None]:
    try:
        yield
    except (OCC.OCCError, App.Base.CADKernelError, ValueError) as error:
        if isinstance(error, ValueError) and "null" not in str(error).lower():
            raise  # a failed boolean is a "Null shape", and anything else is not the kernel's
        raise BalancerError(
            tr(
                "{} failed in FreeCAD's geometry kernel ({}). Repair that part (Part > Check "
                "geometry), or leave it out (--ignore).",
                last_task(),
                error,
            )
        ) from error
