import random
from dataclasses import fields

import pytest

from bimgeo.assess import building, reuse
from bimgeo.assess.context import Context
from bimgeo.model.request import Request
from bimgeo.pipeline import Session, run
from bimgeo.repeats import Repeats
from tests import piled
from tests.sites import layer

ROCK = {"soil": "slightly weathered limestone", "gamma": 25, "frk": 40_000, "fak": None, "Es": None}
GROUNDS = {
    "cushions": (
        {"fak": 70, "Es": 3},
        {"cushions": [{"material": "sand", "fak": 180, "Es": 20, "gamma": 20}]},
    ),
    "anchors": (ROCK, {"rock_anchors": [{"bar_diameter": 25, "hole_diameter": 100, "bond": 400}]}),
    "piles, a strip and a shared footing": ({"qsa": 30, "qpa": 1500}, {}),
}


@pytest.fixture(autouse=True)
def small_lots(monkeypatch):
    monkeypatch.setattr(reuse, "LOT", 2)


def three_pads(site):
    for number in range(3):
        site.pad(f"P{number}", at=(5 * number, 0))
    return ["P0", "P1", "P2"]


@pytest.mark.parametrize("kind", GROUNDS)
def test_lots_that_are_remembered_give_what_a_fresh_run_gives(site, tmp_path, kind):
    (soil, tables), names = GROUNDS[kind], three_pads(site)
    site.hole(layer(45, **soil))
    if not tables:
        piled.cap(site, "Cap", at=(0, 6))
        site.strip("W", (0, -5), (4, -5))
        site.pad("Left", (4, 1.6, 0.6), (10, 6))
        site.column("Right", (11.2, 6))
        names += ["Cap", "W", "Left", "Right"]
    for name in names:
        site.load("dead", name, N=400)
        site.load("wind", name, N=-100, My=40)
    chance, lasting = random.Random(1), Session(repeats=Repeats())
    for _ in range(4):
        row = chance.choice(site.loads)
        row["N"] *= chance.choice([0.3, 8])
        request = Request("check", site.project(**tables), out=tmp_path / "out", only=("json",))
        remembered, fresh = run(request, lasting), run(request, Session())
        assert remembered.results_json == fresh.results_json
        assert fresh.result.changes.foundations == ()


def test_only_the_lot_whose_load_changed_is_checked_again(site, monkeypatch):
    for name in three_pads(site):
        site.load(support=name, N=500)
    check, lots, lasting = building.check_bases, [], Session(repeats=Repeats())
    monkeypatch.setattr(
        building, "check_bases", lambda bases, *rest: lots.append(len(bases)) or check(bases, *rest)
    )
    for load in (500, 5000):
        site.loads[2]["N"] = load
        result = run(Request("check", site.project()), lasting).result
    assert (lots, result.foundations[2].values["pk"]) == ([2, 1, 1], pytest.approx(5000 / 2.4**2 + 30))


def test_a_context_holds_nothing_that_a_remembered_step_would_lose():
    """Whatever a check can write to must be replayed by `Reuse`."""
    given = {"building", "strata", "settings", "whole"}
    replayed = {"notes", "findings", "shared_checks", "features", "advice"}
    assert {each.name for each in fields(Context)} == given | replayed
