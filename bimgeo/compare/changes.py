"""Two runs compared: each foundation that differs, how, and why."""

from collections.abc import Iterator, Sequence
from typing import Literal

from bimgeo.compare import differences
from bimgeo.compare.neighbours import AFFECTED, Disturbance, Neighbours, weight
from bimgeo.compare.pairing import pair_foundations
from bimgeo.compare.snapshot import Footing, Snapshot
from bimgeo.model.changes import Change, Changes

_AS_NEIGHBOUR = {
    "its load": "the load on its neighbour {}",
    "its size": "the size of its neighbour {}",
    "its position": "the position of its neighbour {}",
    "its ground": "the ground under its neighbour {}",
}
_SETTINGS = {"project": "the project file", "mapping": "the mapping file"}
# A change of size, place or ground is ranked as if this share of the load had changed.
_STIRRED = 0.2


class _Pair:
    """`own` has the differences in a foundation's own data, by the cause that they amount to."""

    def __init__(self, old: Footing, new: Footing, before: Snapshot, after: Snapshot) -> None:
        self.old, self.new = old, new
        posts = before.on(old), after.on(new)
        found = {
            "its load": differences.loads(*posts, differences.shift(old, new)),
            "its size": list(differences.shape(old, new)),
            "its position": list(differences.position(old, new)),
            "its ground": differences.ground(old.ground, new.ground),
        }
        self.own = {cause: phrases for cause, phrases in found.items() if phrases}
        self.force = 0.0
        if self.own:
            first, second = map(weight, posts)
            self.force = abs(second - first) + _STIRRED * abs(second) * (list(self.own) != ["its load"])

    def change(self, neighbours: Neighbours, settings: Sequence[str], otherwise: str) -> Change | None:
        old, new = self.old, self.new
        outcomes = differences.outcomes(old, new)
        what = [phrase for phrases in self.own.values() for phrase in phrases]
        what += [*outcomes.values(), *differences.bars(old, new)]
        if old.status != new.status:
            what.append(f"verdict from {old.status} to {new.status}")
        if not what:
            return None
        is_affected = any(word in key for key in outcomes for word in AFFECTED)
        neighbour = neighbours.cause(new.id, new.plan, self.force) if is_affected else ""
        causes = [*self.own, *(settings if outcomes or not self.own else ()), *filter(None, [neighbour])]
        return Change(
            "changed",
            new.id,
            new.name,
            new.mark,
            tuple(new.outline),
            tuple(what),
            old.status,
            new.status,
            "; ".join(causes) or otherwise,
            old.id,
        )


def compare_runs(old: Snapshot, new: Snapshot) -> Changes:
    pairing = pair_foundations(old.foundations, new.foundations)
    order = {each.id: number for number, each in enumerate(new.foundations)}
    pairs = sorted((_Pair(a, b, old, new) for a, b in pairing.pairs), key=lambda each: order[each.new.id])
    disturbances = [
        Disturbance(
            each.new.id, each.new.label, each.new.plan, _AS_NEIGHBOUR[next(iter(each.own))], each.force
        )
        for each in pairs
        if each.own
    ]
    for footings, run, cause in (
        (pairing.added, new, "its new neighbour {}"),
        (pairing.removed, old, "the removal of its neighbour {}"),
    ):
        disturbances += [
            Disturbance(each.id, each.label, each.plan, cause, abs(weight(run.on(each))) + 1)
            for each in footings
        ]
    neighbours = Neighbours(disturbances, old, new, {each.old.id: each.new.id for each in pairs})
    roles = _changed_roles(old, new)
    settings = [cause for role, cause in _SETTINGS.items() if role in roles]
    settings += ["the version of bimgeo"] * (old.version != new.version)
    if "model" in roles:
        otherwise = "the model: its materials, its bars or what stands above"
    else:
        otherwise = "the settings, or data that the results do not show"
    changed = [change for each in pairs if (change := each.change(neighbours, settings, otherwise))]
    return Changes(
        old.status,
        new.status,
        (
            *sorted(changed, key=lambda each: not each.is_flipped),
            *(_lone("added", each) for each in pairing.added),
            *(_lone("removed", each) for each in pairing.removed),
        ),
        (*_general(old, new), *_relabelled(pairs)),
    )


def _lone(kind: Literal["added", "removed"], footing: Footing) -> Change:
    before, after = (None, footing.status) if kind == "added" else (footing.status, None)
    return Change(
        kind, footing.id, footing.name, footing.mark, tuple(footing.outline), (kind,), before, after
    )


def _changed_roles(old: Snapshot, new: Snapshot) -> set[str]:
    """Results of the first release list no sources."""
    before, after = ({(each.role, each.sha256) for each in run.sources} for run in (old, new))
    return {role for role, _ in before ^ after} if before and after else set()


def _general(old: Snapshot, new: Snapshot) -> Iterator[str]:
    if old.version != new.version:
        yield f"version of bimgeo from {old.version} to {new.version}"
    if old.standard != new.standard:
        yield f"standard from {old.standard} to {new.standard}"
    if old.sources and new.sources:
        before, after = ({(each.name, each.sha256) for each in run.sources} for run in (old, new))
        names = [{name for name, _ in files} for files in (before, after)]
        for name in sorted({name for name, _ in before ^ after}):
            how = "added" if name not in names[0] else "changed" if name in names[1] else "removed"
            yield f"input {name} {how}"
    if old.tie_beams is not None and new.tie_beams is not None and len(old.tie_beams) != len(new.tie_beams):
        yield f"number of tie beams from {len(old.tie_beams)} to {len(new.tie_beams)}"
    assumed = {each.key: each.value for each in old.assumptions}
    for each in new.assumptions:
        if assumed.get(each.key, each.value) != each.value:
            yield f"assumption {each.key} from {assumed[each.key]} to {each.value}"
    yield from differences.flips(old.checks, new.checks).values()


def _relabelled(pairs: Sequence[_Pair]) -> Iterator[str]:
    """These change nothing that is built, so they are only counted."""
    for field, phrase in (
        ("id", "foundations with a new GlobalId, matched by position and shape: {}"),
        ("name", "foundations with a new name: {}"),
        ("mark", "foundations with a new mark: {}"),
    ):
        if count := sum(getattr(each.old, field) != getattr(each.new, field) for each in pairs):
            yield phrase.format(count)
