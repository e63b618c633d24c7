"""Estimated loads against statics, volumes worked out by hand, and a 3D analysis."""

import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from benchmarks.frames import AREA_LOADS, FRAMES, Frame, draw
from bimgeo.mechanics import large_systems
from tests.sites import Site, assumed, the, warned

PLAIN = {**AREA_LOADS, "takedown_margin": 1.0}
CONCRETE = {"material": "C30"}


def estimates(site, **loads):
    result = site.check(loads=PLAIN | loads)
    return {each.name: result.takedown.estimates[each.id] for each in result.building.supports}


def totals(result, case):
    rows = [each for each in result.takedown.balance if each.case == case]
    return {
        name: sum(getattr(row, name) for row in rows)
        for name in ("applied", "delivered", "on_ground", "lost")
    }


def slab(site, box, top=3.0, thickness=0.15, holes=(), name="Slab", **named):
    left, front, right, back = box
    item = site.ifc.prism([(left, front), (right, front), (right, back), (left, back)], thickness, holes)
    return site.ifc.element("IfcSlab", name, [item], (0, 0, top - thickness), **CONCRETE | named)


def beam(site, start, end, top=3.0, **named):
    return site.ifc.linear("IfcBeam", "Beam", start, end, 0.2, 0.5, top - 0.5, **CONCRETE | named)


def bay(site, floors=(3.0,)):
    """Four columns 6 m by 4 m apart that run through every floor, on pads."""
    corners = [(0, 0), (6, 0), (6, 4), (0, 4)]
    for x, y in corners:
        site.footing([site.ifc.box(2, 2, 0.6)], (x, y))
        site.column(f"C{x}{y}", (x, y), top=floors[-1], **CONCRETE)
    for top, k in product(floors, range(4)):
        beam(site, corners[k - 1], corners[k], top)
    return [slab(site, (-0.2, -0.2, 6.2, 4.2), top) for top in floors]


AREA = 6.4 * 4.4


def test_what_elements_share_is_weighed_once(site):
    bay(site)
    volume = AREA * 0.15 + 4 * 0.16 * 3.75 + 2 * (5.6 + 3.6) * 0.2 * 0.35
    result = site.check(loads=PLAIN)
    assert totals(result, "dead")["delivered"] == approx(25 * volume + 3.0 * AREA, rel=1e-3)
    assert [each.cases["live"].N for each in result.loads.values()] == approx([0.5 * AREA / 4] * 4, rel=1e-3)
    assert result.status == "pass"


def test_a_column_through_several_storeys_is_traced_by_storey(site):
    site.ifc.storey("First", 3.0)
    bay(site, (3.0, 6.0, 9.0))
    estimate = estimates(site)["C00"]
    assert [(each.storey, each.live) for each in estimate.trace] == [
        (name, approx(live * AREA / 4, rel=1e-3))
        for name, live in (("+9.00", 0.5), ("+6.00", 2.5), ("First", 2.5))
    ]
    assert sum(each.dead for each in estimate.trace) == approx(estimate.dead)


@pytest.mark.parametrize("name", FRAMES)
def test_every_column_is_within_10_per_cent_of_a_3d_analysis(site, name):
    """benchmarks/takedown_accuracy.py makes the reactions with PyNite."""
    expected = json.loads(Path(__file__).with_name("frame_reactions.json").read_text())[name]
    draw(FRAMES[name], site.ifc)
    found = {key: each.dead + each.live for key, each in estimates(site).items()}
    assert found == approx(expected, rel=0.1)
    assert sum(found.values()) == approx(sum(expected.values()), rel=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_load_is_conserved_and_does_not_change_when_the_site_is_turned(tmp_path, seed):
    random = np.random.default_rng(seed)
    xs, ys = (tuple(np.cumsum(random.integers(4, 9, count)).tolist()) for count in (4, 3))
    frame = Frame(
        xs, ys, (3, 3, 2), cantilever=seed % 2 * 1.5, secondary=seed == 2, flat_slab=0.2 * (seed == 3)
    )
    found = []
    for builder in ({}, {"turn": 57.0, "origin": (200_000, 30_000, 0), "unit": "ft", "schema": "IFC2X3"}):
        site = Site(tmp_path / str(len(found)), **builder)
        draw(frame, site.ifc)
        result = site.check(loads=PLAIN)
        assert [each.delivered for each in result.takedown.balance] == approx(
            [each.applied for each in result.takedown.balance]
        )
        found.append([each.dead for each in result.takedown.estimates.values()])
    assert found[1] == approx(found[0], rel=0.005)


def walls(site, xs, length=10):
    for x in xs:
        site.ifc.linear("IfcFooting", "Strip", (x, 0), (x, length), 1, 0.4, -1.5)
        site.wall(f"W{x}", (x, 0), (x, length), top=2.85, material="Brick")


def test_a_one_way_slab_goes_to_the_walls_at_its_ends(site):
    walls(site, (0, 4, 10))
    slab(site, (0, 0, 10, 10))
    assert [each.live for each in estimates(site).values()] == approx([10, 25, 15], rel=0.01)


def test_a_two_way_slab_divides_along_its_yield_lines(site):
    corners = [(0, 0), (6, 0), (6, 4), (0, 4)]
    for k in range(4):
        site.strip(f"W{k}", corners[k - 1], corners[k], (0.8, 0.4))
    slab(site, (0, 0, 6, 4), 3.15)
    assert [each.floor_area for each in estimates(site).values()] == approx([4, 8, 4, 8], rel=0.04)


def test_a_wall_is_weighed_by_its_material_less_its_window(site):
    site.ifc.opening(site.wall(material="砌体-普通砖"), site.ifc.box(2, 1, 1.5), (5, 0, 1))
    site.ifc.linear("IfcFooting", "Strip", (0, 0), (10, 0), 1, 0.4, -1.5)
    assert estimates(site)["W1"].dead == approx(19 * 0.24 * (41 - 3) + 0.5 * 3, rel=1e-3)


@pytest.mark.parametrize("how", ["profile", "opening"])
def test_an_opening_in_a_slab_carries_nothing(site, how):
    walls(site, (0, 6))
    hole = [(0.5, 2), (2.5, 2), (2.5, 6), (0.5, 6)]
    floor = slab(site, (0, 0, 6, 10), holes=[hole] * (how == "profile"))
    if how == "opening":
        site.ifc.opening(floor, site.ifc.prism(hole, 1), (0, 0, 2.5))
    assert [each.floor_area for each in estimates(site).values()] == approx([22, 30], rel=0.01)


def test_a_partition_loads_the_columns_near_it_and_carries_no_floor(tmp_path):
    found = []
    for has_partition in (False, True):
        site = Site(tmp_path / str(has_partition))
        bay(site, (3.0, 6.0))
        if has_partition:
            site.wall(
                "Partition", (0, 0.2), (0, 3.8), 3.0, 0.2, 5.5, material="加气混凝土砌块", load_bearing=False
            )
        found.append(estimates(site))
    added = {name: found[1][name].dead - found[0][name].dead for name in found[0]}
    assert added == approx({"C00": 12.6, "C04": 12.6, "C60": 0, "C64": 0}, abs=0.5)
    assert sum(added.values()) == approx(14 * 0.2 * 3.6 * 2.5)
    assert found[1]["C00"].live == approx(found[0]["C00"].live, rel=1e-3)


def test_infill_on_its_own_strip_takes_no_load_off_the_columns(site):
    bay(site)
    site.ifc.linear("IfcFooting", "Strip", (1, 0), (5, 0), 0.8, 0.4, -1.5)
    site.wall("Infill", (0.2, 0), (5.8, 0), top=2.5, material="Brick")
    found = estimates(site)
    assert (found["Infill"].live, found["C00"].live) == approx((0, 0.5 * AREA / 4), abs=0.01)


def test_a_stair_and_a_curtain_wall_are_carried(site):
    bay(site, (3.0, 6.0))
    before = totals(site.check(loads=PLAIN), "dead")["delivered"]
    site.ifc.element("IfcPlate", "Pane", [site.ifc.box(5, 0.02, 2.5)], (3, -0.3, 3.2), material="Glass")
    site.ifc.element("IfcStairFlight", "Flight", [site.ifc.box(1, 3, 0.2)], (6.7, 2, 2.8), **CONCRETE)
    result = site.check(loads=PLAIN)
    assert totals(result, "dead")["delivered"] - before == approx(25.6 * 0.25 + 25 * 0.6 + 1.5 * 3, rel=1e-3)
    assert totals(result, "live")["delivered"] == approx(3.0 * AREA + 3.5 * 3, rel=1e-3)


def test_a_ground_slab_loads_the_soil_unless_it_is_suspended(site):
    bay(site)
    floor = slab(site, (-0.2, -0.2, 6.2, 4.2), 0.1)
    result = site.check(loads=PLAIN)
    assert totals(result, "live") == approx(
        {"applied": 3 * AREA, "delivered": AREA / 2, "on_ground": 2.5 * AREA, "lost": 0}
    )
    assert warned(result, "on_ground")[0].ids == (floor.GlobalId,)
    assert totals(site.check(loads=PLAIN | {"suspended_ground_floor": True}), "live")["delivered"] == approx(
        3 * AREA
    )


def test_a_finish_or_a_second_copy_of_a_slab_brings_no_second_floor_load(site):
    bay(site)
    before = site.check(loads=PLAIN)
    slab(site, (-0.2, -0.2, 6.2, 4.2))
    slab(site, (0.5, 0.5, 5.5, 3.5), 3.05, 0.05, material="Screed")
    after = site.check(loads=PLAIN)
    assert totals(after, "live") == approx(totals(before, "live"))
    assert totals(after, "dead")["delivered"] - totals(before, "dead")["delivered"] == approx(
        20 * 0.75, abs=1.0
    )


def test_weight_without_a_path_is_listed_and_keeps_the_run_from_passing(site):
    bay(site)
    floating = slab(site, (20, 0, 24, 4), name="Floating")
    result = site.check(loads=PLAIN)
    (lost,) = result.takedown.lost
    assert (lost.id, lost.load) == (floating.GlobalId, approx(16 * (3.75 + 3.5)))
    assert totals(result, "dead")["lost"] == approx(16 * 6.75)
    assert {each.status for each in result.foundations} == {"incomplete"}


def test_a_trifle_without_a_path_is_listed_but_does_not_matter(site):
    bay(site)
    beam(site, (20, 0), (20.6, 0))
    result = site.check(loads=PLAIN)
    assert (len(warned(result, "no_load_path")), result.status) == (1, "pass")


def test_a_model_without_floors_gives_no_pass(site):
    site.pad()
    assert "no floor" in the(site.first(), "loads").reason


def space(site, name, box, level):
    left, front, right, back = box
    shape = site.ifc.shape(
        [site.ifc.prism([(left, front), (right, front), (right, back), (left, back)], 2.5)]
    )
    placement = site.ifc.placement(site.ifc.building.ObjectPlacement, (0, 0, level))
    body = site.ifc.new("IfcProductDefinitionShape", None, None, [shape])
    site.ifc.rooted("IfcSpace", "201", LongName=name, ObjectPlacement=placement, Representation=body)


@pytest.mark.parametrize(
    ("name", "settings", "live"),
    [
        ("书库", {}, 6.0),
        ("Bedroom", {}, 2.0),
        ("Bedroom", {"floor_live": 2.5}, 2.5),
        ("Room 12", {"uses": {"room 12": "machine_room"}}, 8.0),
    ],
)
def test_the_use_of_a_space_sets_its_live_load(site, name, settings, live):
    bay(site, (3.0, 6.0))
    space(site, name, (-0.2, -0.2, 3.0, 4.2), 3.0)
    result = site.check(loads=settings)
    assert totals(result, "live")["delivered"] == approx(AREA * (0.5 + (live + 2.5) / 2), rel=1e-3)
    assert (assumed(result, "psi_q")[0].value > 0.5) is (live > 5)


@pytest.mark.parametrize(("storey", "live", "factor"), [("Apartments", 2.0, 0.7), ("Offices", 2.5, 1.0)])
def test_storeys_reduce_the_live_load_of_dwellings_only(site, storey, live, factor):
    site.ifc.storey(storey, 3.0)
    bay(site, (3.0, 6.0, 9.0, 12.0, 15.0))
    result = site.check(loads={"live_reduction": True})
    assert (
        approx(1.1 * AREA / 4 * (4 * live * factor + 0.5), rel=1e-3)
        == next(iter(result.loads.values())).cases["live"].N
    )


def test_every_output_says_that_the_loads_are_estimated(site, tmp_path):
    bay(site)
    site.check(tmp_path)
    document = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))
    assert {each["source"] for each in document["supports"]} == {"takedown"}
    assert "wind, earthquake" in document["takedown"]["leaves_out"]
    assert "Loads are estimated" in (tmp_path / "model.ifc").read_text()
    assert "ESTIMATED" in (tmp_path / "plan.dxf").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("factor", "words"), [(1.2, None), (1 / 9.81, "tonnes"), (1000, "N and kN"), (-1, "sign")]
)
def test_given_loads_far_from_the_estimate_are_reported(site, factor, words):
    bay(site)
    for name, estimate in estimates(site).items():
        site.load(support=name, N=factor * estimate.dead)
    result = site.check()
    assert [words in each.message for each in warned(result, "load_mismatch")] == [True] * bool(words)
    assert not warned(result, "estimated_loads")


def test_an_estimate_that_fills_a_gap_in_a_table_does_not_pass(site):
    bay(site)
    for name in ("C00", "C60", "C64"):
        site.load(support=name, N=90)
    result = site.check()
    assert [each.source for each in result.loads.values()] == ["table"] * 3 + ["takedown"]
    assert result.foundations[3].status == "incomplete"


@pytest.mark.parametrize("contrast", [1.0, 1e9])
def test_a_large_system_has_the_same_solution_however_ill_conditioned(contrast, monkeypatch):
    """Springs in series under each load in turn: those before it stretch by load over stiffness."""
    monkeypatch.setattr(large_systems, "LARGE", 10)
    springs = np.where(np.arange(40) % 2, contrast, 1.0) * 3.7
    diagonals = [springs + np.append(springs[1:], 0), -springs[1:], -springs[1:]]
    found = large_systems.solve(sparse.diags_array(diagonals, offsets=[0, 1, -1]), np.eye(40))
    stretches = np.cumsum(1 / springs)
    assert found == pytest.approx(np.minimum.outer(stretches, stretches), rel=1e-7 if contrast == 1 else 1e-3)
