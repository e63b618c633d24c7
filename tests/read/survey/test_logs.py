import pytest

from bimgeo.errors import InputError
from tests.sites import checks, layer

HEAD = "borehole,x,y,ground_level,soil,top_depth,bottom_depth\n"
SOUND = "B2,9,0,10,clay,0,12\n"


def kinds(hole):
    return [(each.soil.kind, 10 - each.bottom) for each in hole.profile.layers]


@pytest.mark.parametrize(
    ("soil", "kind", "gap"), [("clay", "clay", "unknown"), ("limestone", "rock", "cavity")]
)
def test_a_gap_is_kept_and_in_rock_is_a_cavity(read, soil, kind, gap):
    (hole,) = read.holes(f"{HEAD}B1,0,0,10,{soil},0,4\nB1,0,0,10,{soil},6,9\n")
    assert kinds(hole) == [(kind, 4), (gap, 6), (kind, 9)]
    assert "B1 from 4 to 6 m (table.csv, row 3)" in [id for each in read.notes.warnings for id in each.ids]


def test_a_lost_row_shows_in_the_thicknesses_and_lost_core_may_be_a_cavity(read):
    (hole,) = read.holes("hole,gl,soil,depth,thickness\nB1,10,granite,4,4\n,,granite,9,3\n,,CORE LOSS,10,1\n")
    assert kinds(hole) == [("rock", 4), ("cavity", 6), ("rock", 9), ("cavity", 10)]


def test_a_footing_over_a_gap_does_not_pass(site):
    site.pad()
    site.load(N=300)
    site.hole(layer(3, top_depth=0), layer(30, top_depth=4))
    pad = site.first()
    assert pad.status == "incomplete"
    assert any(check.status == "not_checked" for check in checks(pad, "soft_layer"))


def test_a_last_layer_that_was_only_reached_is_kept(read):
    (hole,) = read.holes("孔号,孔口标高,岩土名称,层底深度\nZK1,10,黏土,4\n,,溶洞,未揭穿\n")
    assert kinds(hole) == [("clay", 4), ("cavity", pytest.approx(4.01))]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("B1,0,0,10,clay,0,4\nB1,0,0,10,mud,3,9\n", "row 3: in B1 this layer starts at 3"),
        ("B1,0,0,,mud,0,4\n", "row 2: B1 has no ground_level"),
        ("B1,,,10,mud,0,4\n", "B1 has no x and y"),
        ("B1,0,0,10,mud,0,4000\n", "B1 is 4000 m deep"),
    ],
)
def test_a_faulty_log_is_shown_but_stops_a_check_until_it_is_skipped(read, rows, words):
    shown = read.ground(HEAD + rows + SOUND)
    assert [(log.id, bool(log.unused)) for log in shown.logs] == [("B1", True), ("B2", False)]
    assert "unusable_hole" in read.warned
    with pytest.raises(InputError, match=words):
        read.holes(HEAD + rows + SOUND)
    assert [hole.id for hole in read.holes(HEAD + rows + SOUND, mapping='skip_boreholes = ["b1"]')] == ["B2"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (HEAD + "B1,0,0,10,clay,0,4\nB1,0,0,10,mud,3,9\n", "do not overlap"),
        (
            HEAD + "B1,0,0,10,clay,0,4\nB1,0,0,10,cavity,,\nB1,0,0,10,clay,4,9\n",
            "row 3: the depth is missing",
        ),
        ("hole,gl,soil,bottom depth,bottom level\nB1,10,clay,4,5\n", "do not add up"),
        ("hole,soil,bottom level\nB1,clay,5\n", "no ground_level to measure them from"),
        ("hole,gl,soil,botom_depth\nB1,10,clay,4\n", "Rename 'botom_depth'"),
        ("hole,gl,soil,bottom depth,base depth\nB1,10,clay,4,5\n", "both give bottom_depth"),
        ("a,b\n1,2\n", "no table of boreholes"),
        (HEAD, "no borehole is found"),
        ("soil,bottom depth,hole,soil,bottom depth\nmud,3,B2,clay,5\n", "both give bottom_depth"),
    ],
)
def test_what_cannot_be_shown_is_refused(read, content, words):
    with pytest.raises(InputError, match=words):
        read.ground(content)


def test_collars_without_layers_are_listed_and_not_used(read):
    found = read.ground(
        "id,easting,northing,elevation\nB1,0,0,10\nB2,9,0,10\n", "hole,from,to,soil\nB2,0,5,clay\n"
    )
    assert [(log.id, len(log.entries)) for log in found.logs] == [("B1", 0), ("B2", 1)]
    assert [hole.id for hole in found.holes] == ["B2"]


@pytest.mark.parametrize(("soil", "kept"), [("fill", ["B2"]), ("peat", ["P1", "B2"])])
def test_a_pit_at_a_borehole_yields_unless_it_shows_worse_ground(read, soil, kept):
    assert [hole.id for hole in read.holes(f"{HEAD}P1,9,0,10,{soil},0,2\n{SOUND}")] == kept


@pytest.mark.parametrize(
    ("table", "depth"),
    [
        (
            "孔号,水位深度(m),地下水类型(0-初见水位 1-稳定水位),地下水位层号\nB2,2,0,1\nB2,3,1,1\nB2,7,1,2\n",
            3,
        ),
        ("孔号,水位深度(m),地下水类型,地下水位层号\nB2,1,初见,1\nB2,7,稳定,2\n", 1),
        ("孔号,初见水位,,稳定水位,\n,埋深,标高,埋深,标高\nB2,4,6,2.5,7.5\n", 2.5),
        ("hole,water elevation\nB2,6\n", 4),
        ("孔号,稳定水位\nB2,-1.5\n", 11.5),
        ("孔号,稳定水位\nB2,11\n", 11),
        ("孔号,稳定水位\nB2,2米\n", 2),
        ("hole,water_depth\nB2,dry\n", None),
    ],
)
def test_tables_of_water(read, table, depth):
    assert read.ground(HEAD + SOUND, table).logs[0].water_depth == depth


def test_water_under_another_id_does_not_leave_the_site_dry(read):
    with pytest.raises(InputError, match=r"row 2.*the site would be dry"):
        read.holes(HEAD + SOUND, "hole,water_depth\nBH2,1.5\n")


@pytest.mark.parametrize(("degree", "kind"), [
    ("全", "weathered_rock"), ("强", "weathered_rock"), ("强~中", "weathered_rock"),
    ("强中风化", "weathered_rock"), ("Highly", "weathered_rock"), ("CW", "weathered_rock"),
    ("中等", "rock"), ("fresh", "rock"), ("", "rock"), ("V", "rock"),
])  # fmt: skip
def test_weathering_is_read_from_its_column_and_its_lack_is_told(read, degree, kind):
    (hole,) = read.holes(f"孔号,孔口标高,岩土名称,风化程度,层底深度\nZK1,5,泥岩,{degree},9\n")
    assert (hole.profile.layers[0].soil.kind, "rock_weathering" in read.warned) == (kind, degree in ("", "V"))


@pytest.mark.parametrize(("name", "state"), [
    ("稍~中密粉砂", "slightly_dense"), ("稍-中密细砂", "slightly_dense"), ("松～稍密细砂", "loose"),
    ("中~密实砾砂", "medium_dense"), ("软~可塑黏土", "soft"), ("可~硬塑黏土", "plastic"),
    ("硬~坚硬黏土", "stiff"),
])  # fmt: skip
def test_a_shortened_range_of_states_gives_the_weaker(read, name, state):
    (hole,) = read.holes(f"孔号,孔口标高,岩土名称,层底深度\nZK1,5,{name},9\n")
    assert hole.profile.layers[0].soil.state == state


@pytest.mark.parametrize("name", ["A", "C", "N", "ZK1"])
def test_the_first_hole_is_never_taken_for_a_row_of_symbols(read, name):
    logs = f"孔号,孔口标高,岩土名称,层底深度\n{name},5,黏土,9\n"
    found = read.ground(logs, f"孔号,水位埋深\n{name},2\n", f"孔号,标贯击数\n{name},7\n")
    assert (found.logs[0].water_depth, len(found.samples)) == (2, 1)


def test_a_sheet_of_water_that_is_not_understood_does_not_leave_the_site_dry(read):
    logs = [["孔号", "孔口标高", "岩土名称", "层底深度"], ["ZK1", 5, "黏土", 9]]
    with pytest.raises(InputError, match=r"sheet '观测', row 1: .*24小时后水位"):
        read.holes({"分层": logs, "观测": [["孔号", "24小时后水位"], ["ZK1", 1.2]]})


@pytest.mark.parametrize("tables", [
    ["孔号:ZK1,孔口标高:10.5,初见水位:2.0,稳定水位:1.5\n层号,土名,层底深度\n1,黏土,8\n"],
    ["孔号:ZK1,孔口标高:10.5,水位标高:9.0\n层号,土名,层底深度\n1,黏土,8\n"],
    ["层号,土名,ZK1,ZK2\n孔口标高,,10,9\n初见水位,,1.5,未见\n1,黏土,>8,5\n"],
    ["孔号,土名,层底深度\nZK1,黏土,8\n", "孔号,试验深度,N,地下水位埋深\nZK1,2,12,1.5\n"],
])  # fmt: skip
def test_water_in_a_caption_a_matrix_or_a_list_of_tests(read, tables):
    log = read.ground(*tables).logs[0]
    assert (log.water_depth, [each.bottom_depth for each in log.entries]) == (1.5, [8])


ROCK = [["孔号", "孔口标高", "岩土名称", "层底深度", "备注"], ["ZK1", 10, "中风化灰岩", 9]]


def test_water_in_a_note_is_told(read):
    read.holes({"分层": [*ROCK, ["注：地下水位埋深1.5m，钻至9m未见溶洞"]]})
    assert "water_in_remark" in read.warned


@pytest.mark.parametrize("book", [
    {"分层": [*ROCK, ["", "", "", "", "5.2-6.8m为溶洞"]]},
    {"分层": [[*ROCK[0], "溶洞高度"], [*ROCK[1], "", 1.6]]},
    {"分层": ROCK, "岩溶": [["孔号", "溶洞顶板埋深", "洞高"], ["ZK1", 5.2, 1.6]]},
])  # fmt: skip
def test_cavities_that_only_a_note_or_a_table_of_their_own_tells_of_stop_a_check(read, book):
    with pytest.raises(InputError, match="cavities are told here"):
        read.holes(book)
    assert read.holes(book, "孔号,x,y,孔口标高,岩土名称,层底深度\nZK1,0,0,,,\nZK2,5,0,10,溶洞,3\n")


def one_point(names, is_numbered, log):
    rows = [
        f"{name},0,0,10,{number if is_numbered else ''},{row}\n"
        for name, (number, row) in zip(names, log, strict=True)
    ]
    return "borehole,x,y,ground_level,layer,soil,bottom_depth\n" + "".join(rows)


@pytest.mark.parametrize("is_numbered", [True, False])
@pytest.mark.parametrize("names", [("B1", "B1`", "B1"), ("B1", "B1", "B!"), ("B1", "B2", "B3")])
def test_a_slip_in_a_name_does_not_take_a_layer_out_of_the_log(read, names, is_numbered):
    with pytest.raises(InputError, match=r"row [34].*seems a part of its log"):
        read.holes(one_point(names, is_numbered, [(1, "clay,3"), (2, "silt,6"), (3, "clay,30")]))


@pytest.mark.parametrize("is_numbered", [True, False])
def test_a_pit_at_the_point_of_a_borehole_is_no_slip(read, is_numbered):
    log = [(1, "clay,1.5"), (1, "clay,3"), (2, "silt,16")]
    (hole,) = read.holes(one_point(("TP1", "B1", "B1"), is_numbered, log))
    assert (hole.id, kinds(hole)) == ("B1", [("clay", 3), ("silt", 16)])
