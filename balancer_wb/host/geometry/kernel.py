"""FreeCAD's geometry kernel fails on some shapes. That is reported as bad input."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

import FreeCAD as App

from ...common.errors import BalancerError
from ...common.progress import last_task

KERNEL_ERRORS = (RuntimeError, TypeError, ValueError)  # all that one of its calls may raise
_IN_DISGUISE = re.compile("null (input )?shape|shape is null|wire is not|FreeCAD exception", re.I)


@contextmanager
def refusing_bad_geometry() -> Iterator[None]:
    try:
        yield
    except (RuntimeError, ValueError) as error:
        if not (isinstance(error, App.Base.FreeCADError) or _IN_DISGUISE.search(str(error))):
            raise
        raise BalancerError.because(
            "geometry-kernel-failed",
            "{} failed in FreeCAD's geometry kernel ({}). Repair that part (Part > Check "
            "geometry), or leave it out {--ignore}.",
            last_task(),
            error,
        ) from error
