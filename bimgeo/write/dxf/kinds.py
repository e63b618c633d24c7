"""Foundations gathered by mark, with what the drawings say of each type."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

import numpy as np
from shapely.geometry.base import BaseGeometry

from bimgeo.assess.materials import override_of
from bimgeo.model.building import Building, Foundation, Tier
from bimgeo.model.material import PlainMaterial
from bimgeo.model.result import Bars, FoundationResult, Result
from bimgeo.model.settings import Language, Settings
from bimgeo.write.dxf.bars import FACES, bar_text, bar_texts, is_along_x
from bimgeo.write.dxf.lettering import bar_symbol, mm, say
from bimgeo.write.dxf.room import turned

_SAME_LEVEL = 3
_OVER_HEADS = 0.025


@dataclass(frozen=True, eq=False)
class Kind:
    """The foundations of one mark. The first stands for them all in the details."""

    mark: str
    members: Sequence[FoundationResult]
    building: Building
    settings: Settings

    @property
    def first(self) -> FoundationResult:
        return self.members[0]

    @property
    def shape(self) -> Foundation:
        return self.first.shape

    @cached_property
    def bars(self) -> Mapping[str, Bars]:
        """Of each set, the heaviest that any member needs, so that one label is safe for all."""
        sets = sorted((bars for each in self.members for bars in each.bars), key=lambda bars: bars.area)
        return {bars.direction: bars for bars in sets}

    @cached_property
    def tiers(self) -> tuple[Tier, ...]:
        """Without a pedestal, which belongs to its column."""
        shape, carried = self.shape, self.building.carried[self.shape.id]
        if len(shape.tiers) < 2 or len(carried) != 1 or shape.socket:
            return shape.tiers
        support, seat = carried[0]
        has_pedestal = shape.tiers[-1].is_pedestal(shape.frame.box(seat.contact), support.kind == "wall")
        return shape.tiers[: -1 if has_pedestal else None]

    @cached_property
    def thickness(self) -> float:
        """Of the slab, without any rib or pedestal."""
        return self._own("thickness") or (self.tiers[-1].top if self.tiers else self.shape.height)

    @cached_property
    def rib_depth(self) -> float | None:
        depth = self._own("rib_depth")
        return depth if depth and depth > self.thickness else None

    def _own(self, key: str) -> float | None:
        """Members that are cast together share their values, so a depth counts only if this one has it."""
        value, solid = self.first.values.get(key), self.shape.solid
        if value is None or solid is None:
            return value
        levels = np.unique(solid.vertices[:, 2].round(3))[:200]
        return value if (np.abs(levels[:, None] - levels - value) < 0.003).any() else None

    @cached_property
    def heights(self) -> str:
        """From the bottom up."""
        heights = [self.thickness, *([self.rib_depth - self.thickness] if self.rib_depth else [])]
        return "/".join(map(mm, [tier.height for tier in self.tiers] if len(self.tiers) > 1 else heights))

    @cached_property
    def materials(self) -> list[str]:
        found = (
            override_of(each.shape, self.settings).material
            or self.settings.design.material
            or each.shape.material.family
            for each in self.members
        )
        return sorted({each if each in get_args(PlainMaterial) else "reinforced" for each in found})

    @cached_property
    def grades(self) -> list[str]:
        """As they were checked, or else as they are named."""
        return sorted({grade for each in self.members if (grade := self._grade(each))})

    def _grade(self, member: FoundationResult) -> str:
        checked = next((check.capacity for check in member.checks if check.id == "concrete_grade"), None)
        if checked:
            return f"C{checked:.0f}"
        named = override_of(member.shape, self.settings).concrete or self.settings.design.concrete
        return named or (f"C{member.shape.material.grade}" if member.shape.material.grade else "")

    @cached_property
    def pile_marks(self) -> list[str]:
        return sorted({pile.mark for each in self.members for pile in each.shape.piles})

    @cached_property
    def bar_height(self) -> float:
        """Of the lowest bars above the base, in mm. In a cap they lie over the piles' heads."""
        heads = [
            min(pile.top_level - self.shape.base_level, self.shape.height / 4) for pile in self.shape.piles
        ]
        return 1000 * max([self.settings.design.bar_offset, *(head + _OVER_HEADS for head in heads)])

    @property
    def blinding(self) -> float:
        """Its thickness in mm, or zero."""
        has = self.settings.design.blinding and "reinforced" in self.materials
        return 1000 * self.settings.drawing.blinding_thickness * has

    @cached_property
    def stems(self) -> list[tuple[BaseGeometry, bool]]:
        """What stands on the first member, each with whether it is a column of concrete."""
        if len(self.tiers) < len(self.shape.tiers):
            return [(self.shape.frame.polygon(self.shape.tiers[-1].lower), self.shape.kind != "strip")]
        return [
            (seat.contact, support.kind == "column" and support.material.family in ("", "concrete"))
            for support, seat in self.building.carried[self.shape.id]
        ]

    def made_of(self, language: Language) -> str:
        plain = [say(each, language) for each in self.materials if each != "reinforced"]
        return " ".join([*plain, "/".join(self.grades)]).strip() or "–"

    def own_remarks(self, member: FoundationResult, language: Language) -> list[str]:
        """What the mark does not tell of this member."""
        remarks, shape = [], member.shape
        if doubt := self.bar_doubt(member):
            remarks.append(say(doubt, language))
        if len(self.grades) > 1 or len(self.materials) > 1:
            remarks.append(replace(self, members=[member]).made_of(language))
        if "cushion_thickness" in member.values:
            sizes = {key: mm(member.values[f"cushion_{key}"]) for key in ("thickness", "margin")}
            remarks.append(say("cushion", language, **sizes))
        if len(self.pile_marks) > 1 or (shape.piles and member is self.first):
            remarks.append(f"{len(shape.piles)}×{'/'.join(sorted({pile.mark for pile in shape.piles}))}")
        return remarks

    @cached_property
    def _bar_sizes(self) -> Mapping[str, str]:
        return {key: bar_text(bars) for key, bars in self.bars.items()}

    @cached_property
    def _has_even_bars(self) -> bool:
        sizes = self._bar_sizes
        return all(sizes.get(f"{face}length") == sizes.get(f"{face}width") for _, face in FACES)

    def turn_of(self, member: FoundationResult) -> float:
        """Anticlockwise from its detail, in degrees. A right angle counts where sides or bars differ."""
        shape, sheet = member.shape, self.building.frame.angle
        if not shape.tiers and shape.kind != "pile_cap":
            return 0.0
        is_square = self._has_even_bars and abs(shape.length - shape.width) < 0.005
        drawn = 90 * round(math.degrees(self.shape.frame.angle - sheet) / 90)
        turn = round(math.degrees(shape.frame.angle - sheet) - drawn, 1)
        return turn % (90 if is_square or shape.kind == "strip" else 180)

    def bar_doubt(self, member: FoundationResult) -> str:
        """The phrase for a member to which the bars on the drawing are not shown to apply."""
        if not (self.bars or member.shape.bars):
            return ""
        statuses = {check.status for check in member.checks if check.id == "flexure"}
        if "fail" in statuses:
            return "bars_fail"
        return "no_bars" if "not_checked" in statuses or not (member.bars or member.shape.bars) else ""

    def bar_lines(self, member: FoundationResult, language: Language) -> list[str]:
        """X and Y are as this member lies on the plan."""
        if member.shape.bars and not member.bars:
            sizes = sorted({round(1000 * bar.diameter) for bar in member.shape.bars if bar.diameter})
            symbol = bar_symbol(self.settings.design.steel)
            return [" ".join([*(f"{symbol}{size}" for size in sizes[:4]), say("as_modelled", language)])]
        if self.bars:
            return list(bar_texts(self._bar_sizes, member, self.building.frame.angle, language))
        return [say("no_bars" if "reinforced" in self.materials else "unreinforced", language)]


def kinds_of(result: Result) -> list[Kind]:
    marked = defaultdict(list)
    for each in result.foundations:
        marked[each.mark].append(each)
    frame = result.building.frame

    def order(member: FoundationResult) -> tuple[bool, bool, bool, float, float]:
        """One with chosen bars that lies along the sheet, and then from the bottom left."""
        own = member.shape.frame
        x, y = turned(own.x, own.y, -math.degrees(frame.angle))
        turn = own.angle - frame.angle
        return not member.bars, abs(math.sin(2 * turn)) > 1e-3, not is_along_x(turn), round(y, 1), round(x, 1)

    return [
        Kind(mark, sorted(marked[mark], key=order), result.building, result.settings)
        for mark in sorted(marked, key=lambda mark: (mark.rstrip("0123456789"), len(mark), mark))
    ]


def usual_level(result: Result) -> float | None:
    """The commonest base level, which labels leave out."""
    levels = Counter(round(each.shape.base_level, _SAME_LEVEL) for each in result.foundations)
    return max(sorted(levels), key=levels.__getitem__, default=None)
