"""Names for FreeCAD's types, which come without stubs."""

from typing import Any, TypeAlias

Document: TypeAlias = Any
DocumentObject: TypeAlias = Any
Placement: TypeAlias = Any
Shape: TypeAlias = Any
