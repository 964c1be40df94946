"""The settings of a study, and the options that change them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..core.errors import BalancerError, require_positive
from ..core.materials import density_of
from ..host.model import Choices, Inventory
from ..host.naming import parts_keyed, place_labelled

USUAL_RPM = 600.0


@dataclass(frozen=True)
class Settings:
    choices: Choices = field(default_factory=Choices)
    rpm: float | None = None
    moment_point: tuple[float, ...] | None = None


@dataclass(frozen=True, kw_only=True)
class Options:
    """What a caller asks for, with parts named by label. None keeps what the study has."""

    rpm: float | None = None
    ground: str | Sequence[str] | None = None
    driver: str | None = None
    ignore: str | Sequence[str] | None = None
    attach: Mapping[str, str] | None = None
    density: float | None = None
    moment_point: Sequence[float] | None = None
    thickness: float | None = None
    weight_density: float | None = None
    weight_material: str | None = None

    def __post_init__(self) -> None:
        for value, what, unit in (
            (self.rpm, "The speed", "rpm"),
            (self.density, "The default density", "kg/m³"),
            (self.thickness, "The thickness of the weights", "mm"),
            (self.weight_density, "The density of the weights", "kg/m³"),
        ):
            if value is not None:
                require_positive(value, what, unit)
        if self.weight_material is not None:
            density_of(self.weight_material)
            if self.weight_density is not None:
                raise BalancerError("The weights have both a material and a density. Give one.")
        point = self.moment_point
        if point is not None and not (len(point) == 3 and all(map(math.isfinite, point))):
            raise BalancerError("The moment's reference is no point. Give its x, y and z in mm.")

    def applied_to(self, stored: Settings, inventory: Inventory) -> Settings:
        def key(label: str, role: str) -> str:
            return place_labelled(inventory.parts, label, role).key

        def keys(labels: str | Sequence[str], role: str) -> list[str]:
            return [key(label, role) for label in ([labels] if isinstance(labels, str) else labels)]

        choices = _without_deleted(stored.choices, inventory)
        if self.ground is not None:
            choices = replace(choices, ground=keys(self.ground, "the ground"))
        if self.driver is not None:
            choices = replace(choices, driver=self.driver and key(self.driver, "the driver"))
        if self.ignore is not None:
            choices = replace(choices, ignored=keys(self.ignore, "a part to leave out"))
        if self.attach is not None:
            attached = {
                key(part, "a part to attach"): key(link, "a link to attach to")
                for part, link in self.attach.items()
            }
            choices = replace(choices, attached=attached)
        return Settings(
            replace(choices, density=self.density or choices.density),
            self.rpm or stored.rpm,
            stored.moment_point if self.moment_point is None else tuple(self.moment_point),
        )


def _without_deleted(choices: Choices, inventory: Inventory) -> Choices:
    """Forget what was said of parts that are gone, so that the study can be balanced again."""

    def exists(name: str) -> bool:
        try:
            return bool(
                parts_keyed(inventory.parts, name) or place_labelled(inventory.parts, name, "")
            )
        except BalancerError:
            inventory.notes.warnings.append(
                f"The study named a part '{name}', which cannot be found. That setting is dropped."
            )
            return False

    return replace(
        choices,
        ground=list(filter(exists, choices.ground)),
        driver=choices.driver if choices.driver and exists(choices.driver) else "",
        ignored=list(filter(exists, choices.ignored)),
        attached={a: b for a, b in choices.attached.items() if exists(a) and exists(b)},
    )
