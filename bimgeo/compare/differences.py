"""How one foundation differs between two runs, a phrase for each difference."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest

import numpy as np
import shapely
import shapely.affinity

from bimgeo.compare.pairing import SAME, pair_supports
from bimgeo.compare.snapshot import Footing, Ground, Outcome, Post
from bimgeo.model.check import RANKS

# The worst check of each id.
_Worst = Mapping[str, Outcome]

_STATES = {"not_applicable": "not applicable", "pass": "pass", "not_checked": "not checked", "fail": "fail"}
_SMALLEST_FORCE, _SMALLEST_DEPTH, _SMALLEST_SHARE = 0.05, 0.005, 0.001
# Every load moves every neighbour a little. Less than this is no news: in utilisation, and in mm.
_NOTABLE_USE, _NOTABLE_SETTLEMENT = 0.05, 2.0
_LISTED = 6
BETWEEN = frozenset({"differential_settlement", "local_tilt", "tilt", "overlap"})


def shift(old: Footing, new: Footing) -> tuple[float, float]:
    if old.outline == new.outline:
        return 0.0, 0.0
    return new.centre[0] - old.centre[0], new.centre[1] - old.centre[1]


def position(old: Footing, new: Footing) -> Iterator[str]:
    if (distance := math.hypot(*shift(old, new))) > 2 * SAME:
        yield f"moved {distance:.3f} m"
    if abs(old.base_level - new.base_level) > SAME:
        yield f"base level from {old.base_level:.3f} to {new.base_level:.3f} m"


def shape(old: Footing, new: Footing) -> Iterator[str]:
    if old.kind != new.kind:
        yield f"kind from {old.kind} to {new.kind}"
    sizes = [(each.length, each.width, each.height) for each in (old, new)]
    if max(abs(a - b) for a, b in zip(*sizes, strict=True)) > SAME:
        before, after = (" × ".join(f"{round(each, 3):g}" for each in size) for size in sizes)
        yield f"resized from {before} to {after} m"
    elif (old.outline, old.holes) != (new.outline, new.holes) and (
        shapely.hausdorff_distance(shapely.affinity.translate(old.plan, *shift(old, new)), new.plan)
        > 2 * SAME
    ):
        yield "turned or reshaped in plan"
    elif not math.isclose(old.volume, new.volume, rel_tol=_SMALLEST_SHARE):
        yield f"volume from {old.volume:.3f} to {new.volume:.3f} m³"
    if len(old.piles) != len(new.piles):
        yield f"number of piles from {len(old.piles)} to {len(new.piles)}"
    elif old.piles and not _same_piles(old, new):
        yield "piles moved or resized"


def _same_piles(old: Footing, new: Footing) -> bool:
    """Positions are taken on the cap."""
    dx, dy = shift(old, new)
    before = np.array([(each.x + dx, each.y + dy, each.tip_level, each.size) for each in old.piles])
    after = np.array([(each.x, each.y, each.tip_level, each.size) for each in new.piles])
    return all(np.abs(after - pile).max(axis=1).min() <= 2 * SAME for pile in before)


def loads(old: Sequence[Post], new: Sequence[Post], moved: tuple[float, float]) -> list[str]:
    if old == new and moved == (0.0, 0.0):
        return []
    pairing = pair_supports(old, new, moved)
    phrases = [f"support {each.name} added" for each in pairing.added]
    phrases += [f"support {each.name} removed" for each in pairing.removed]
    for before, after in pairing.pairs:
        distance = math.dist((before.x + moved[0], before.y + moved[1]), (after.x, after.y))
        if distance > 2 * SAME and (before.x, before.y) != (after.x, after.y):
            phrases.append(f"support {after.name} moved {distance:.3f} m on it")
        if before.source != after.source:
            sources = before.source or "none", after.source or "none"
            phrases.append(f"source of the load on {after.name} from {sources[0]} to {sources[1]}")
        if before.loads != after.loads:
            phrases += _forces(before, after)
    return _few(phrases)


def _forces(old: Post, new: Post) -> Iterator[str]:
    for case in {**new.loads, **old.loads}:
        if case not in old.loads or case not in new.loads:
            yield f"load case {case} on {new.name} {'added' if case in new.loads else 'removed'}"
            continue
        for force, after in new.loads[case].items():
            before, unit = old.loads[case].get(force, 0.0), "kN·m" if force.startswith("M") else "kN"
            if abs(after - before) > _SMALLEST_FORCE:
                yield f"load on {new.name} ({case} {force}) from {before:.1f} to {after:.1f} {unit}"


def ground(old: Ground | None, new: Ground | None) -> list[str]:
    if old is None or new is None or old == new:
        return []
    phrases = []
    if _differ(old.ground_level, new.ground_level, _SMALLEST_DEPTH):
        phrases.append(f"ground level from {old.ground_level:.2f} to {new.ground_level:.2f} m")
    if _differ(old.water_depth, new.water_depth, _SMALLEST_DEPTH):
        phrases.append(f"ground water depth from {_text(old.water_depth)} to {_text(new.water_depth)}")
    names = [", ".join(f"{row.get('layer')} {row.get('soil')}" for row in each.layers) for each in (old, new)]
    if names[0] != names[1] or len(old.layers) != len(new.layers):
        return [*phrases, f"ground layers from [{names[0]}] to [{names[1]}]"]
    for before, after in zip(old.layers, new.layers, strict=True):
        for key in {**after, **before}:
            a, b = before.get(key), after.get(key)
            if key != "top_depth" and _differ(a, b, _SMALLEST_DEPTH if key == "bottom_depth" else 0.0):
                phrases.append(f"ground layer {after.get('layer')} ({key}) from {_text(a)} to {_text(b)}")
    return _few(phrases)


def flips(old: Sequence[Outcome], new: Sequence[Outcome]) -> dict[str, str]:
    """By id, the checks that have begun or ceased to fail or to go unmade."""
    return _flips(*_differing(old, new))


def outcomes(old: Footing, new: Footing) -> dict[str, str]:
    before, after = _differing(old.checks, new.checks)
    return _drifts(old, new, before, after) | _flips(before, after)


def _flips(before: _Worst, after: _Worst) -> dict[str, str]:
    phrases = {}
    for key in {**after, **before}:
        pair = before.get(key), after.get(key)
        statuses = [each.status if each else "not_applicable" for each in pair]
        if statuses[0] != statuses[1] and {"fail", "not_checked"} & set(statuses):
            phrases[key] = f"check {key} from {_state(pair[0])} to {_state(pair[1])}"
    return phrases


def _drifts(old: Footing, new: Footing, before: _Worst, after: _Worst) -> dict[str, str]:
    """What differs notably though it may flip nothing: the check that moved most, and the settlement."""
    phrases: dict[str, str] = {}
    moves = [
        (abs(b - a), key, a, b)
        for key in after
        if key in before and key not in BETWEEN and before[key].status == after[key].status
        if (a := before[key].utilisation) is not None and (b := after[key].utilisation) is not None
    ]
    if moves and max(moves)[0] >= _NOTABLE_USE:
        _, key, a, b = max(moves)
        phrases[key] = f"utilisation of {key} from {a:.2f} to {b:.2f}"
    first, second = old.values.get("settlement"), new.values.get("settlement")
    if first is not None and second is not None and abs(second - first) >= _NOTABLE_SETTLEMENT:
        phrases["settlement"] = f"settlement from {first:.1f} to {second:.1f} mm"
    return phrases


def bars(old: Footing, new: Footing) -> list[str]:
    if old.bars == new.bars:
        return []
    before, after = ({each.direction: each.label for each in footing.bars} for footing in (old, new))
    return _few(
        [
            f"bars ({key}) from {before[key]} to {label}"
            for key, label in after.items()
            if before.get(key, label) != label
        ]
    )


def _differing(old: Sequence[Outcome], new: Sequence[Outcome]) -> list[_Worst]:
    """Of each run, leaving out the ids that plainly did not change."""
    ids = {each.id for a, b in zip_longest(old, new) if a != b for each in (a, b) if each}
    return [_worst(each for each in checks if each.id in ids) for checks in (old, new)]


def _worst(checks: Iterable[Outcome]) -> _Worst:
    ranked = sorted(checks, key=lambda each: (RANKS[each.status], each.utilisation or 0.0))
    return {each.id: each for each in ranked}


def _state(check: Outcome | None) -> str:
    if check is None:
        return "none"
    used, words = check.utilisation, _STATES[check.status]
    if used is None:
        return words
    return f"{words} at {max(used, 1.01) if check.status == 'fail' else used:.2f}"


def _differ(a: str | float | None, b: str | float | None, least: float) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return not math.isclose(a, b, rel_tol=0.0 if least else _SMALLEST_SHARE, abs_tol=least)
    return a != b


def _text(value: str | float | None) -> str:
    return "none" if value is None else f"{value:.5g}" if isinstance(value, float) else value


def _few(phrases: list[str]) -> list[str]:
    if len(phrases) <= _LISTED + 1:
        return phrases
    return [*phrases[:_LISTED], f"{len(phrases) - _LISTED} more such differences"]
