"""The dimensions and the motion of random four-bars, six-bars and slider-cranks."""

from dataclasses import dataclass, field
from random import Random

import numpy as np
from numpy.typing import NDArray

from .solids import heading
from .specimen import GROUND

Path = NDArray[np.complex128]  # a point at each step; the first step is the pose that is drawn
STEPS = 72


@dataclass
class Chain:
    variant: str
    paths: dict[str, Path]
    links: dict[str, list[str]]  # the points of each link
    slide: complex | None = None  # the direction of the link "slider"
    pose: dict[str, complex] = field(init=False)

    def __post_init__(self) -> None:
        self.pose = {name: complex(path[0]) for name, path in self.paths.items()}

    def links_at(self, point: str) -> list[str]:
        return [link for link, points in self.links.items() if point in points]


def four_bar_chain(random: Random, variant: str) -> Chain | None:
    """None if the random lengths do not make that variant. So it is with all chains."""
    if variant == "drag link":
        ground, crank = random.uniform(28, 42), random.uniform(65, 100)
    elif variant == "double rocker":
        ground, crank = random.uniform(90, 160), random.uniform(60, 100)
    else:
        ground, crank = random.uniform(95, 180), random.uniform(24, 48)
    pivot = ground * heading(random.choice([0, 0, random.uniform(-25, 25)]))
    coupler, rocker = (
        random.uniform(40 if variant == "double rocker" else 60, 180),
        random.uniform(60, 130),
    )
    angles = _turn(random)
    if variant == "double rocker":
        # The input swings between the two poses in which the other links are in line.
        limits = np.array([abs(coupler - rocker), coupler + rocker])
        cosines = (crank**2 + ground**2 - limits**2) / (2 * crank * ground)
        if abs(cosines).max() > 0.97 or coupler > min(crank, rocker, ground) - 8:
            return None
        shares = np.r_[random.uniform(0.25, 0.75), np.linspace(0.001, 0.999, STEPS - 1)]
        angles = np.asarray(np.angle(pivot) + np.interp(shares, [0, 1], np.arccos(cosines)))
    paths = {"O": _still(0), "A": crank * np.exp(1j * angles), "Q": _still(pivot)}
    limit = 1.0 if variant == "double rocker" else 0.88
    knee = _dyad(paths["A"], paths["Q"], (coupler, rocker), random.choice([1, 1, -1]), limit)
    if knee is None:
        return None
    links = {GROUND: ["O", "Q"], "crank": ["O", "A"], "coupler": ["A", "B"], "rocker": ["Q", "B"]}
    return Chain(variant, paths | {"B": knee}, links)


def six_bar_chain(random: Random, variant: str) -> Chain | None:
    """A crank-rocker that drives two more links from a point C."""
    if not (chain := four_bar_chain(random, "crank-rocker")):
        return None
    paths, links = chain.paths, chain.links
    carrier = "rocker" if variant.startswith("Watt II") else "coupler"
    start = "B" if variant == "Watt II, double joint" else "C"
    if start == "C":
        paths["C"] = _third_point(random, paths, links[carrier])
        links[carrier].append("C")
    if variant.endswith("slider"):
        way = heading(random.choice([0, 0, 180, random.uniform(-50, 50)]))
        through = complex(paths[start].mean()) + 1j * way * random.uniform(-25, 25)
        end = _slider(paths[start], through, way, random.uniform(80, 160))
        links |= {"link": [start, "D"], "slider": ["D"]}
        return None if end is None else Chain(variant, paths | {"D": end}, links, way)
    if variant == "Watt I":
        paths["R"] = _third_point(random, paths, links["rocker"])
    else:
        away = random.uniform(80, 150) * heading(random.uniform(-110, 200))
        paths["R"] = _still(complex(paths[start].mean()) + away)
    links["rocker" if variant == "Watt I" else GROUND].append("R")
    lengths = random.uniform(55, 140), random.uniform(50, 110)
    end = _dyad(paths[start], paths["R"], lengths, random.choice([1, -1]), 0.88)
    if end is None or np.ptp(abs(paths[start] - paths["R"])) < 15:
        return None
    return Chain(variant, paths | {"D": end}, links | {"link": [start, "D"], "lever": ["R", "D"]})


def slider_crank_chain(random: Random, variant: str) -> Chain | None:
    radius = random.uniform(22, 42)
    pin = radius * np.exp(1j * _turn(random))
    offset = random.choice([0, 0, random.uniform(-0.6, 0.6) * radius])
    end = _slider(pin, 1j * offset, 1, radius * random.uniform(3.2, 5))
    links = {GROUND: ["O"], "crank": ["O", "A"], "rod": ["A", "D"], "slider": ["D"]}
    return None if end is None else Chain(variant, {"O": _still(0), "A": pin, "D": end}, links, 1)


def _turn(random: Random) -> NDArray[np.float64]:
    """Many models are drawn with the crank at a right angle."""
    start = random.randrange(4) / 4 if random.random() < 0.15 else random.random()
    return 2 * np.pi * (start + np.arange(STEPS) / STEPS)


def _still(point: complex) -> Path:
    return np.full(STEPS, point, complex)


def _third_point(random: Random, paths: dict[str, Path], points: list[str]) -> Path:
    first, second = paths[points[0]], paths[points[1]]
    angle = random.choice([1, -1]) * random.uniform(25, 140)
    return first + (second - first) * random.uniform(0.5, 1.1) * heading(angle)


def _dyad(
    first: Path, second: Path, lengths: tuple[float, float], side: int, limit: float
) -> Path | None:
    """The knee of two links, unless the cosine of the angle between them passes `limit`."""
    (near, far), distance = lengths, abs(second - first)
    if abs(near**2 + far**2 - distance**2).max() > limit * 2 * near * far:
        return None
    along = (near**2 - far**2 + distance**2) / (2 * distance)
    knee = along + 1j * side * np.sqrt(near**2 - along**2)
    return np.asarray(first + knee * (second - first) / distance)


def _slider(start: Path, through: complex, way: complex, length: float) -> Path | None:
    local = (start - through) / way
    if abs(local.imag).max() > 0.6 * length:
        return None
    travel = local.real + np.sqrt(length**2 - local.imag**2)
    return np.asarray(through + way * travel, complex) if np.ptp(travel) > 15 else None
