"""What a declared feature leaves unchecked is said in the results, and what the standard only advises."""

import pytest

from tests import piled
from tests.pits import SAND, STIFF, WALL, down_to, worked
from tests.sites import assumed, layer, the, warned

FIRM = layer(30, gamma=20, c=30, phi=20, IL=0.2, fak=300)
SLOPE = {"crest": [[-20, -6], [20, -6]], "low_side": [0, -50], "height": 6, "angle": 45}
BLOCK = {
    "line": [[-6, -20], [6, -20]], "low_side": [0, -50], "embedment": 0.6, "fill": {"gamma": 19, "phi": 35},
    "height": 4, "top_width": 2.5, "base_width": 2.5,
}  # fmt: skip
PROP = {"depth": 1.0, "spacing": 6, "stiffness": 3e5, "capacity": 3000}
ANCHOR = {
    "depth": 3.0, "spacing": 2.0, "angle": 30, "free_length": 7.0, "bond_length": 10.0,
    "diameter": 0.15, "tendon_area": 420, "tendon_strength": 1320,
}  # fmt: skip
COLUMNS = {"diameter": 0.5, "spacing": 1.5}


def box(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def padded(site, *layers, **named):
    site.pad(**named)
    site.load(N=400)
    site.hole(*(layers or [FIRM]))
    return site


def advice(result, clause):
    return [each for each in result.advice if clause in each.clause.split(", ")]


def dug(folder, layers, top=None, **table):
    return worked(folder, "excavation", depth=5, layers=layers, excavation=table, **top or {})


def test_a_slope_says_that_it_has_no_earthquake_crack_or_drawdown(site):
    padded(site, at=(0, 60)).load("seismic", N=10)
    result = site.check(slopes=[SLOPE | {"method": "bishop", "outside_water": -3}])
    assert all(assumed(result, key) for key in ("ground_seismic", "slip_surface", "drawdown"))
    assert warned(result, "seismic_slope")
    assert not warned(result, "basement_in_slope")


def test_a_wall_says_that_frost_and_its_stresses_are_left_out(site):
    result = padded(site).check(walls=[BLOCK], frost={"standard_depth": 1.0})
    assert warned(result, "frost_at_wall")
    assert assumed(result, "wall_stresses")


def test_a_basement_and_a_pit_near_a_slope_are_warned_of(site):
    neighbour = {"outline": box(5, 0, 15, 10), "pressure": 50, "base_level": -1}
    result = padded(site, depth=4).check(
        slopes=[SLOPE],
        site={"floor_level": -3, "flotation_level": -3.5},
        excavation={"side_slope": 1},
        neighbours=[neighbour],
    )
    for code in ("basement_in_slope", "pit_on_hillside", "pit_neighbour", "recompression"):
        assert warned(result, code), code
    assert assumed(result, "pit_water_level")
    assert not assumed(result, "excavation")


def test_a_floor_load_is_warned_of_only_beside_a_pit(site):
    pit = {"side_slope": 1, "outline": box(-5, -5, 5, 5)}
    padded(site, depth=4)
    for outline, is_beside in (
        (box(10, 0, 15, 5), True),
        (box(-3, -3, 3, 3), False),
        (box(40, 0, 45, 5), False),
    ):
        result = site.check(excavation=pit, floor_loads=[{"outline": outline, "pressure": 60}])
        assert bool(warned(result, "pit_floor_load")) == is_beside


def test_sliding_under_a_cushion_is_warned_of(site):
    cushions = [{"material": "sand", "fak": 180, "Es": 20, "gamma": 19.5}]
    assert not warned(padded(site).check(cushions=cushions), "cushion_sliding")
    site.load("wind", N=0, Vx=20)
    assert warned(site.check(cushions=cushions), "cushion_sliding")
    assert not warned(site.check(), "cushion_sliding")


def test_piles_near_a_slope_or_under_a_deep_pit_are_warned_of(site):
    piled.cap(site)
    piled.ground(site, top={"c": 30, "phi": 20})
    site.load(N=1500)
    shallow, deep = site.check(slopes=[SLOPE]), site.check(site={"ground_level": 2})
    assert warned(shallow, "piles_near_slope")
    assert not warned(shallow, "rebound_on_piles") + assumed(shallow, "excavation")
    assert warned(deep, "rebound_on_piles")
    assert assumed(deep, "excavation")


def test_a_supported_pit_says_what_is_left_to_the_engineer(tmp_path):
    wall = WALL | {"embedment": 6, "deflection_limit": 30}
    table = {"wall": wall, "props": [PROP], "anchors": [ANCHOR], "confined_head": {"fine sand": 4}}
    found = dug(tmp_path, [down_to(20, STIFF), down_to(40, SAND)], {"water_depth": 2}, **table)
    keys = "pit_stages pit_framing anchor_pull_down pit_pressure pit_movement confined_head slip_water"
    assert set(keys.split()) <= {each.key for each in found.assumptions}


def test_a_pit_in_rock_is_warned_of_its_joints(tmp_path):
    rock = {"soil": "中风化砂岩", "gamma": 24, "c": 200, "phi": 35}
    assert warned(dug(tmp_path, [down_to(2, STIFF), down_to(30, rock)], side_slope=0.5), "pit_in_rock")


@pytest.mark.parametrize(("spacing", "water", "leaks"), [(1.2, 2, True), (0.8, 2, False), (1.2, 6, False)])
def test_a_row_of_piles_flags_its_width_and_needs_a_cut_off(tmp_path, spacing, water, leaks):
    wall = {"pile_diameter": 0.8, "pile_spacing": spacing, "embedment": 12}
    found = dug(tmp_path, [down_to(40, SAND)], {"water_depth": water}, wall=wall)
    assert bool(warned(found, "pit_cut_off")) == leaks
    assert any("pit_reacting_width" in each.message for each in warned(found, "unconfirmed_figure"))


def test_a_pit_tells_how_to_survey_prop_and_stress(site):
    table = {"wall": WALL | {"embedment": 6}, "props": [PROP], "anchors": [ANCHOR]}
    result = padded(site, depth=4.9).check(excavation=table)
    assert "within 10.0 m" in advice(result, "9.2.6")[0].message
    assert all(advice(result, clause)[0].requirement for clause in ("9.5.3", "9.6.3", "9.6.7"))


@pytest.mark.parametrize(
    ("zone", "clauses"),
    [
        ({"fspk": 350}, {6, 7, 8, 9}),
        ({"columns": COLUMNS | {"stress_ratio": 3}}, {6, 7}),
        ({"columns": COLUMNS | {"Ra": 300, "Ra_share": 0.9, "soil_share": 0.9}}, {8, 9}),
    ],
)
def test_composite_ground_is_tested_by_its_kind_of_column(site, zone, clauses):
    result = padded(site).check(composite_ground=[zone | {"length": 8}])
    assert {number for number in range(5, 10) if advice(result, f"10.2.{number}")} == clauses
    assert assumed(result, "column_strength")


def test_compacted_fill_has_its_rules_and_tests(site):
    fill = {"outline": box(-9, -9, 9, 9), "fak": 180, "Es": 15, "gamma": 20, "compaction": 0.97}
    fill |= {"material": "graded_gravel", "bottom_level": -3, "settled": True}
    result = padded(site).check(compacted_fill=[fill])
    assert all(advice(result, clause) for clause in ("6.3.6", "6.3.10", "10.2.5", "10.2.6"))
    assert assumed(result, "fill_quality")
    assert not advice(result, "6.3.5")


@pytest.mark.parametrize(("soil", "clauses"), [("fill", {"6.3.5"}), ("mud", {"7.2.1"}), ("clay", set())])
def test_a_base_on_fill_or_mud_is_advised_of(site, soil, clauses):
    result = padded(site, layer(30, soil=soil)).check()
    assert {each for each in ("6.3.5", "7.2.1") if advice(result, each)} == clauses


@pytest.mark.parametrize(("height", "is_shallow"), [(31, True), (29, False)])
def test_a_raft_is_a_fifteenth_of_the_height_deep_and_waterproof(site, height, is_shallow):
    site.footing([site.ifc.box(12, 12, 1)], depth=2, name="Raft")
    for number, at in enumerate((x, y) for x in (-4.5, 0, 4.5) for y in (-4.5, 0, 4.5)):
        site.column(f"C{number}", at, -1)
        site.load(support=f"C{number}", N=500)
    result = site.check(design={"height": height}, analysis={"mesh_size": 1.5})
    assert bool(advice(result, "5.1.4")) == is_shallow
    assert "P6" in advice(result, "8.4.4")[0].message


@pytest.mark.parametrize(("gap", "is_near"), [(1.9, True), (2.1, False)])
def test_a_base_below_a_neighbour_keeps_its_distance(site, gap, is_near):
    neighbour = {"outline": box(1.2 + gap, -5, 15, 5), "pressure": 50, "base_level": -0.5}
    assert bool(advice(padded(site).check(neighbours=[neighbour]), "5.1.6")) == is_near


@pytest.mark.parametrize(("heave", "count"), [("II", 0), ("III", 1), ("IV", 2)])
def test_frost_is_advised_against_by_its_class(site, heave, count):
    result = padded(site).check(frost={"standard_depth": 1.0, "heave_class": heave})
    assert len(advice(result, "5.1.9")) == count


def test_strong_karst_is_to_be_avoided_treated_and_probed(site):
    rock = {"soil": "中风化灰岩", "fak": 2000, "Es": None}
    result = padded(site, layer(8), layer(10, **rock), layer(14, soil="溶洞"), layer(20, **rock)).check()
    assert "strongly" in advice(result, "6.6.2")[0].message
    assert all(advice(result, clause) for clause in ("6.6.3", "6.6.4", "6.6.8"))


@pytest.mark.parametrize(("depth", "status"), [(0.49, "fail"), (0.5, "pass")])
def test_a_base_under_half_a_metre_deep_fails_and_one_under_water_is_warned_of(site, depth, status):
    site.hole(FIRM, water=0.2)
    site.pad(depth=depth, size=(2.4, 2.4, 0.4))
    site.load(N=300)
    result = site.check()
    assert the(result.foundations[0], "depth").status == status
    assert warned(result, "below_water")


def test_a_joint_is_advised_between_rock_and_soil(site):
    padded(site, layer(3), layer(20, soil="中风化灰岩", fak=2000, Es=None))
    site.pad("C2", at=(8, 0), depth=3.5)
    site.load(support="C2", N=400)
    result = site.check()
    assert len(advice(result, "6.2.7")[0].ids) == 1
    assert advice(result, "6.5.1")[0].requirement


def test_masonry_on_soft_ground_has_its_order_levels_and_ring_beams(site):
    site.strip()
    site.load(support="W1", N=2000)
    site.hole(layer(60, Es=2.5))
    result = site.check(design={"structure": "masonry"})
    assert all(advice(result, clause) for clause in ("7.1.1", "7.3.5", "7.4.4"))


def test_improved_ground_is_to_be_confirmed_by_tests(site):
    cushion = {"material": "sand", "fak": 180, "Es": 20, "gamma": 19}
    assert advice(padded(site).check(cushions=[cushion]), "7.2.3")[0].requirement
    result = site.check(composite_ground=[{"fspk": 350, "length": 8}])
    assert all(advice(result, clause) for clause in ("7.2.8", "7.2.13"))


def test_a_heavy_floor_on_soft_ground_is_advised_of(site):
    floor = {"outline": box(0, -20, 24, 20), "pressure": 60}
    result = padded(site, layer(80, Es=3)).check(floor_loads=[floor], design={"structure": "bent"})
    assert all(advice(result, clause) for clause in ("7.5.2", "7.5.6", "7.5.7"))


def test_piles_are_advised_of_cracks_records_and_monitoring(site):
    piled.cap(site)
    piled.ground(site)
    site.load(N=300, Mx=900)
    result = site.check(piles={"uplift_capacity": 300, "method": "precast"})
    assert "8.5.12" in warned(result, "tension_piles")[0].message
    assert all(advice(result, clause) for clause in ("10.1.3", "10.2.11", "10.3.7"))


def test_a_slope_is_checked_in_a_model_without_foundations(site):
    site.column()
    site.load(N=400)
    site.hole(FIRM | {"c": 3})
    result = site.check(slopes=[SLOPE])
    assert (the(result, "slip").status, result.status) == ("fail", "fail")
    assert warned(result, "unloaded_hillside")
