"""The part of results.json that two runs are compared on. Any later field must have a default here."""

from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal

import shapely
from msgspec import DecodeError, Meta, Struct, json

from bimgeo.errors import InputError
from bimgeo.model.check import CheckStatus, Verdict
from bimgeo.read.files import MEGABYTE, decode, read_bytes
from bimgeo.write.record import RESULTS, results_file

_REMEDY = f"Name a folder that `check` or `design` has written, or its {RESULTS}."

Number = Annotated[float, Meta(ge=-1e15, le=1e15)]
Ring = Annotated[list[tuple[Number, Number]], Meta(min_length=3)]


class Outcome(Struct, gc=False):
    """A check."""

    id: str
    status: CheckStatus
    utilisation: float | None


class Between(Outcome):
    ids: list[str] = []


class Post(Struct, kw_only=True):
    """A support."""

    id: str
    name: str = ""
    x: Number
    y: Number
    source: str | None = None
    loads: dict[str, dict[str, float]] = {}


class Ground(Struct, kw_only=True):
    ground_level: float
    water_depth: float | None = None
    layers: list[dict[str, str | float | None]] = []


class Steel(Struct, kw_only=True):
    direction: str
    steel: str
    diameter: float
    spacing: float
    count: int = 0

    @property
    def label(self) -> str:
        size = f"{self.count}×{self.diameter:g}" if self.count else f"{self.diameter:g}@{self.spacing:g}"
        return f"{self.steel} {size}"


class Shaft(Struct, kw_only=True):
    """A pile."""

    x: float
    y: float
    tip_level: float
    size: float


class Footing(Struct, kw_only=True, dict=True):
    id: str
    name: str = ""
    mark: str = ""
    kind: str
    status: Verdict
    supports: list[str] = []
    outline: Ring
    holes: list[Ring] = []
    length: float
    width: float
    height: float
    base_level: float
    volume: float = 0.0
    piles: list[Shaft] = []
    values: dict[str, float | None] = {}
    bars: list[Steel] = []
    ground: Ground | None = None
    checks: list[Outcome] = []

    @cached_property
    def plan(self) -> shapely.Geometry:
        return shapely.make_valid(shapely.Polygon(self.outline, self.holes))

    @cached_property
    def centre(self) -> tuple[float, float]:
        return self.plan.centroid.x, self.plan.centroid.y

    @property
    def label(self) -> str:
        """With the position, since names are often shared."""
        x, y = (round(each, 2) + 0.0 for each in self.centre)
        return f"{self.name or self.mark} ({x:.2f}, {y:.2f})"


class Assumed(Struct, kw_only=True):
    key: str
    value: Any = None


class File(Struct, kw_only=True):
    role: str
    name: str
    sha256: str


class Snapshot(Struct, kw_only=True, dict=True):
    format: Literal[1]
    version: str = ""
    standard: str = ""
    status: Verdict
    assumptions: list[Assumed] = []
    supports: list[Post] = []
    foundations: list[Footing]
    checks: list[Between] = []
    sources: list[File] = []
    tie_beams: list[Any] | None = None

    @cached_property
    def _posts(self) -> dict[str, Post]:
        return {each.id: each for each in self.supports}

    def on(self, footing: Footing) -> list[Post]:
        return [self._posts[key] for key in footing.supports if key in self._posts]


def read_snapshot(given: Path) -> Snapshot:
    """From a folder of outputs, or from the file itself."""
    path = results_file(given) if given.is_dir() else given
    if not path.exists():
        raise InputError(path, "", "there is no such file or folder", _REMEDY)
    return parse_snapshot(read_bytes(path, 1024 * MEGABYTE), path)


def parse_snapshot(data: bytes, path: Path | str = RESULTS) -> Snapshot:
    try:
        return json.decode(data if data.startswith(b"{") else decode(data), type=Snapshot)
    except (DecodeError, RecursionError, UnicodeDecodeError) as error:
        fault, _, place = str(error).partition(" - at `$.")
        problem = f"it is not a {RESULTS} of format 1 ({fault})"
        raise InputError(path, place.rstrip("`"), problem, _REMEDY) from None
