"""The joints of an export given to supports, and its rows turned into the world's axes."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from bimgeo.loads.finder import Finder
from bimgeo.loads.fit_notes import STATE_IT, describe, note_fit
from bimgeo.loads.fitting import Fit, Fitter
from bimgeo.model.arrays import Floats
from bimgeo.model.building import Building, Support
from bimgeo.model.loads import Export, Forces, LoadRow, case_kind
from bimgeo.model.notes import Notes
from bimgeo.model.plan import Frame

Seats = dict[str, list[Support]]

# Of the joints: with fewer a fit is not used, and with fewer than the second it carries no pass.
_USABLE_SHARE, _CERTAIN_SHARE = 0.5, 0.8


class JointPlacer:
    """For the rows of one export."""

    def __init__(
        self,
        rows: Sequence[LoadRow],
        export: Export,
        building: Building,
        finder: Finder,
        reach: float,
        notes: Notes,
    ) -> None:
        self._rows, self._export, self._building = rows, export, building
        self._finder, self._reach, self._notes = finder, reach, notes
        self._file = rows[0].file
        self._joints = list(dict.fromkeys(row.support for row in rows))
        self._points = {row.support: row.point for row in rows if row.point}
        self._stated = self._stated_seats()

    def place(self) -> list[tuple[LoadRow, list[Support]]]:
        """Each row in world axes, with the supports that it matches."""
        frame, doubt = self._fit() if self._points else (None, "")
        seats = self._by_position(frame) if frame else self._by_name()
        if frame is None:
            doubt = doubt or self._doubt_of_names()
        if doubt:
            self._notes.warn("uncertain_fit", doubt + ".")
        counts = Counter(support.id for found in seats.values() for support in found)
        placed = []
        for row in self._rows:
            found = seats.get(row.support, [])
            # A joint where walls meet bears on each of them.
            is_shared = frame is not None and len(found) > 1 and all(each.kind == "wall" for each in found)
            for own in ([each] for each in found) if is_shared else [found]:
                moved = self._moved(row, frame, own, len(found) if is_shared else 1)
                crowded = self._doubt_of_crowding(row, own, counts, frame)
                placed.append((replace(moved, doubt=row.doubt or doubt or crowded), own))
            if is_shared:
                message = "The reaction at a joint where walls meet is shared equally between them."
                self._notes.assume("shared_joints", True, message)
        return placed

    def _moved(self, row: LoadRow, frame: Frame | None, supports: list[Support], parts: int) -> LoadRow:
        angle = frame.angle if frame else math.radians(self._export.rotation or 0.0)
        forces = Forces(*(_turned(np.array(row.forces), angle) / parts).tolist())
        # A column brings its load down under its own centre, wherever the analysis drew it.
        is_on_column = len(supports) == 1 and supports[0].kind == "column"
        point = _in_world(row.point, frame) if frame and row.point and not is_on_column else None
        return replace(
            row, forces=forces, point=point, support=self._export.names[row.support][0] or row.support
        )

    def _doubt_of_crowding(
        self, row: LoadRow, supports: list[Support], counts: Mapping[str, int], frame: Frame | None
    ) -> str:
        if len(supports) != 1 or counts[supports[0].id] == 1:
            return ""
        if supports[0].kind == "wall":
            problem = "several joints stand on this wall, and adding them needs their coordinates"
            return "" if frame and row.point else f"{self._file}: {problem}"
        problem = "several joints match this column; if they add up, list them under joints in the mapping"
        return "" if row.support in self._stated else f"{self._file}: {problem}"

    def _fit(self) -> tuple[Frame | None, str]:
        fitter = Fitter(self._building.supports, list(self._points.values()), self._reach)
        rotation, count = self._export.rotation, len(self._points)
        if frame := self._export.stated_frame:
            note_fit(self._file, fitter.measure(frame), count, "as stated", self._notes)
            return frame, ""
        fits = fitter.best_fits(None if rotation is None else math.radians(rotation))
        if not fits or fits[0].matched < max(_USABLE_SHARE * count, min(count, 2)):
            if count == 1 or self._stated.keys() >= self._points.keys():
                return None, ""
            return (
                None,
                f"the joints of {self._file} fit the supports under no shift and rotation: {STATE_IT}",
            )
        best = fits[0]
        note_fit(self._file, best, count, "fitted", self._notes)
        if best.matched < _CERTAIN_SHARE * count:
            return (
                best.frame,
                f"only {best.matched} of the {count} joints of {self._file} fit supports: {STATE_IT}",
            )
        return best.frame, self._doubt_of_rivals(fits, is_in_place=not fitter.moves(best.frame, Frame()))

    def _doubt_of_rivals(self, fits: list[Fit], is_in_place: bool) -> str:
        """Joints that lie on the supports as they are show that the two models share their coordinates."""
        if len(fits) == 1:
            return ""
        chosen = self._loads_under(fits[0].frame)
        rival = next((fit for fit in fits[1:] if not _are_alike(chosen, self._loads_under(fit.frame))), None)
        if rival is None:
            return ""
        both = f"{describe(fits[0])} is used, but {describe(rival)} fits as well and gives other loads"
        if is_in_place:
            message = f"{self._file} is taken to be in the model's own coordinates: {both}."
            self._notes.assume(f"same_coordinates:{self._file}", True, message)
            return ""
        return f"for {self._file}, {both}: {STATE_IT}"

    def _loads_under(self, frame: Frame) -> dict[str, dict[str, Floats]]:
        """By case, then by support."""
        seats = self._by_position(frame)
        loads: dict[str, dict[str, Floats]] = defaultdict(lambda: defaultdict(lambda: np.zeros(5)))
        turned = _turned(np.array([row.forces for row in self._rows]), frame.angle)
        for row, forces in zip(self._rows, turned, strict=True):
            for support in seats.get(row.support, ()):
                loads[row.case][support.id] += forces
                if support.kind == "wall" and row.point:
                    x, y = _in_world(row.point, frame)
                    loads[row.case][support.id][3:] += forces[0] * np.array([support.y - y, x - support.x])
        return loads

    def _by_position(self, frame: Frame) -> Seats:
        near = {
            joint: self._finder.near(_in_world(point, frame), self._reach)
            for joint, point in self._points.items()
        }
        return near | self._stated

    def _namings(self) -> list[dict[str, str]]:
        """For each way of naming joints, the name of each joint."""
        columns = zip(*(self._export.names[joint] for joint in self._joints), strict=False)
        return [dict(zip(self._joints, names, strict=True)) for names in columns]

    def _stated_seats(self) -> Seats:
        table = self._export.joints
        naming = max(self._namings(), key=lambda names: sum(name in table for name in names.values()))
        return {joint: self._finder.named(table[name]) for joint, name in naming.items() if name in table}

    def _seats_by_naming(self) -> list[Seats]:
        """Of the namings that match the most joints."""
        seats = [
            {joint: found for joint, name in naming.items() if (found := self._finder.named(name))}
            | self._stated
            for naming in self._namings()
        ]
        return [each for each in seats if len(each) == max(map(len, seats))]

    def _by_name(self) -> Seats:
        seats, how = self._seats_by_naming()[0], "by name"
        if not seats and len(self._joints) == len(self._building.supports) == 1:
            seats, how = {self._joints[0]: list(self._building.supports)}, "as the only one"
        message = f"{self._file}: {len(seats)} of {len(self._joints)} joints are matched to a support {how}."
        self._notes.assume(f"joint_names:{self._file}", len(seats), message)
        return seats

    def _doubt_of_names(self) -> str:
        if (
            len(
                {
                    str([(j, [s.id for s in on]) for j, on in seats.items()])
                    for seats in self._seats_by_naming()
                }
            )
            > 1
        ):
            return f"labels and names in {self._file} match different supports: list joints in the mapping"
        heaviest = max(abs(row.forces.N) for row in self._rows)
        if self._export.rotation is None and any(
            max(map(abs, r.forces[1:])) > 1e-3 * heaviest for r in self._rows
        ):
            return (
                f"nothing shows which way the axes of {self._file} point: give joint coordinates, or set "
                "rotation (0 if they are the model's) under [[reaction_files]] in the mapping file"
            )
        return ""


def _in_world(point: tuple[float, float], frame: Frame) -> tuple[float, float]:
    x, y = frame.to_world(np.array(point)).tolist()
    return x, y


def _turned(forces: Floats, angle: float) -> Floats:
    axes = Frame(angle=angle).axes.round(12)
    return np.concatenate([forces[..., :1], forces[..., 1:3] @ axes, forces[..., 3:] @ axes], axis=-1) + 0.0


def _are_alike(one: Mapping[str, Mapping[str, Floats]], other: Mapping[str, Mapping[str, Floats]]) -> bool:
    """Within 1%. Wind and earthquake act both ways, and one such case may stand for another of its kind."""
    ids = sorted({key for loads in (one, other) for case in loads.values() for key in case})
    first, second = (
        {case: np.array([on.get(key, np.zeros(5)) for key in ids]) for case, on in loads.items()}
        for loads in (one, other)
    )
    noise = 1e-3 * np.max([np.abs(each[:, :1]) for each in first.values()], axis=0)

    def has_twin(case: str, values: Floats, among: Mapping[str, Floats]) -> bool:
        is_reversible = case_kind(case) in ("wind", "seismic")
        twins = [
            among[key]
            for key in among
            if key == case or (is_reversible and case_kind(key) == case_kind(case))
        ]
        twins += [-each for each in twins if is_reversible]
        return any((np.abs(values - twin) <= 0.01 * np.abs(values) + noise).all() for twin in twins)

    return all(
        has_twin(*item, among) for own, among in ((first, second), (second, first)) for item in own.items()
    )
