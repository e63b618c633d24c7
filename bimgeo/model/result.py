"""What a run returns. The fields follow results.json."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from bimgeo.model.building import Building, Foundation, FoundationKind, Georeference
from bimgeo.model.calculation import Step
from bimgeo.model.changes import Changes
from bimgeo.model.check import Check, Verdict, governing, verdict
from bimgeo.model.feature import Advice, Feature
from bimgeo.model.loads import SupportLoads
from bimgeo.model.notes import Assumption, Caution
from bimgeo.model.pile_result import PileResult
from bimgeo.model.scheme import Account
from bimgeo.model.settings import Settings
from bimgeo.model.soil import Borehole, Profile
from bimgeo.model.takedown import Takedown


@dataclass(frozen=True)
class Bars:
    """The bottom bars that run along a foundation's `length` or `width`. Sizes are in mm.

    `count` is that of each band of a three-pile cap, and 0 for a mesh.
    """

    direction: str
    steel: str
    diameter: int
    spacing: int
    area: float
    mass: float
    count: int = 0

    @property
    def label(self) -> str:
        return f"{self.steel} {self.diameter}@{self.spacing}"


@dataclass(frozen=True)
class Compressed:
    """A row of the settlement table. Depths are below the base; `stress` is the mean added stress in it."""

    layer: str
    top: float
    bottom: float
    es: float
    stress: float
    settlement: float


@dataclass(frozen=True)
class Source:
    """An input file, by its name and the SHA-256 of its content."""

    role: str
    name: str
    sha256: str


@dataclass(frozen=True)
class FoundationResult:
    """`checks` ends with the worst of each kind of check between this foundation and others.

    `steps` are the workings that lead up to the checks, and `compression` sums to `settlement_raw`.
    """

    shape: Foundation
    supports: tuple[str, ...]
    values: Mapping[str, float]
    checks: tuple[Check, ...]
    bars: tuple[Bars, ...] = ()
    profile: Profile | None = None
    steps: tuple[Step, ...] = ()
    compression: tuple[Compressed, ...] = ()
    piles: tuple[PileResult, ...] = ()

    @property
    def id(self) -> str:
        return self.shape.id

    @property
    def name(self) -> str:
        return self.shape.name

    @property
    def mark(self) -> str:
        return self.shape.mark

    @property
    def kind(self) -> FoundationKind:
        return self.shape.kind

    @cached_property
    def status(self) -> Verdict:
        return verdict(self.checks)

    @cached_property
    def governing(self) -> Check | None:
        return governing(self.checks)


@dataclass(frozen=True)
class Result:
    """The outcome of `check` or `design`. `checks` are those between foundations and of the building."""

    foundations: tuple[FoundationResult, ...]
    checks: tuple[Check, ...]
    assumptions: tuple[Assumption, ...]
    warnings: tuple[Caution, ...]
    building: Building
    loads: Mapping[str, SupportLoads]
    boreholes: tuple[Borehole, ...]
    takedown: Takedown | None = None
    design: Account | None = None
    standard: str = "GB50007-2011"
    features: tuple[Feature, ...] = ()
    advice: tuple[Advice, ...] = ()
    sources: tuple[Source, ...] = ()
    settings: Settings = field(default_factory=Settings)
    changes: Changes | None = None
    georeference: Georeference = field(default_factory=Georeference)
    # x, y and the settlement in mm, at every point where it was found.
    settlements: tuple[tuple[float, float, float], ...] = ()

    @cached_property
    def status(self) -> Verdict:
        return verdict(chain(self.checks, *(each.checks for each in self.foundations)))

    def is_estimated(self, foundation: FoundationResult) -> bool:
        """Whether any of a foundation's loads is from the takedown."""
        return any(key in self.loads and self.loads[key].source == "takedown" for key in foundation.supports)

    @property
    def is_fak_preliminary(self) -> bool:
        return any(warning.code == "preliminary_fak" for warning in self.warnings)

    @property
    def exit_status(self) -> int:
        return {"pass": 0, "fail": 1, "incomplete": 3}[self.status]

    @property
    def concrete_m3(self) -> float:
        return sum(each.shape.volume for each in self.foundations)

    @property
    def steel_kg(self) -> float:
        return sum(bars.mass for each in self.foundations for bars in each.bars)
