"""The material, density or weighed mass that a user gives a part, and how it is stored."""

from __future__ import annotations

from ..common.errors import BalancerError
from ..common.materials import MassSetting
from .tree import is_assembly, is_folder
from .types import DocumentObject

# Stored on the user's own objects. Plain numbers, as FreeCAD 0.20 has no mass or density type.
_SETTINGS = {
    "BalancerMass": ("Float", "Weighed mass in kg"),
    "BalancerDensity": ("Float", "Density in kg/m³"),
    "BalancerMaterial": ("String", "A material from Balancer's table"),
}


def store(obj: DocumentObject, setting: MassSetting | None) -> None:
    """Put a setting on a part or container, in place of any other. None clears it."""
    if not _takes_settings(obj):
        raise BalancerError.because(
            "not-a-part",
            "'{}' is not a part. Set the material of each part in it, or a default density.",
            obj.Label,
            parts=[obj.Label],
        )
    if setting:
        setting.check(obj.Label)
    was_settled = "Touched" not in obj.State
    for name, (kind, tip) in _SETTINGS.items():
        if setting and name == setting.name:
            if name not in obj.PropertiesList:
                obj.addProperty(f"App::Property{kind}", name, "Balancer", tip)
            setattr(obj, name, setting.value)
        elif name in obj.PropertiesList:
            setattr(obj, name, "" if kind == "String" else 0.0)
    if was_settled:
        obj.purgeTouched()  # its shape is as current as it was


def stored_setting(obj: DocumentObject) -> MassSetting | None:
    names = (name for name in _SETTINGS if name in obj.PropertiesList and getattr(obj, name))
    name = next(names, None)
    return MassSetting(name, getattr(obj, name)) if name and _takes_settings(obj) else None


def _takes_settings(obj: DocumentObject) -> bool:
    """Assemblies and folders take none: they may hold the weights, and a study would loop."""
    return not (is_folder(obj) or is_assembly(obj))
