import pytest
from pytest import approx

from bimgeo.errors import InputError

HEAD = "support,case,N,Vx,Vy,Mx,My\n"
TABLE = HEAD + "C1,dead,1250.5,1,-2,3,-4\n"


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        TABLE.encode("utf-8-sig"),
        TABLE.encode("utf-16"),
        TABLE.replace("\n", "\r\n"),
        TABLE.replace(",", "\t"),
        TABLE.replace(",", ";").replace("1250.5", "1.250,5"),
        TABLE.replace("1250.5", '"1,250.5"'),
        TABLE.replace("1250.5", "１２５０．５").replace("-2", "−2"),
        TABLE.replace("1250.5", "1.2505E+03"),
        "Loads in kN, block A\n\n" + TABLE + "\nTotal,,1250.5\nChecked by the engineer\n",
        TABLE.replace(HEAD, HEAD + ",,-,-,-,-,-\n"),
        TABLE.replace(HEAD, HEAD + ",,(kN),(kN),(kN),(kN·m),(kN·m)\n"),
        "柱号,工况,轴力(kN),Vx,Vy,Mx,My\nC1,dead,1250.5,1,-2,3,-4\n".encode("gbk"),
        "My,MX,vy,VX,n,Case,Support,Mz\n-4,3,-2,1,1250.5,Dead.,C1,9\n",
        {"Notes": [["Block A"]], "Loads": [HEAD.strip().split(","), ["C1", "dead", "1250.5", 1, -2, 3, -4]]},
    ],
)
def test_the_ways_a_table_is_saved_give_one_result(read, content):
    assert read.forces(content) == {("C1", "dead"): (1250.5, 1, -2, 3, -4)}


@pytest.mark.parametrize(
    ("header", "n", "mx"),
    [
        ("N (t),Mx (t·m)", 98.0665, 98.0665),
        ("N/MN,Mx/MN·m", 10_000, 10_000),
        ("N [N],Mx [N-mm]", 0.01, 1e-5),
        ("N_kip,Mx (kip-ft)", 44.48222, 13.55818),
    ],
)
def test_units_in_the_header(read, header, n, mx):
    (row,) = read.loads(f"support,case,{header}\nC1,dead,10,10\n")
    assert (row.forces.N, row.forces.Mx) == approx((n, mx))


@pytest.mark.parametrize("delimiter", ",;")
@pytest.mark.parametrize("number", ["1250", "007", "-12.5", "1.25", "1.2500"])
def test_a_number_that_no_convention_could_group_is_read_as_written(read, delimiter, number):
    (row,) = read.loads(f"support,case,N\nC1,dead,{number}\n".replace(",", delimiter))
    assert float(number) == row.forces.N


def test_points_in_mm_and_loads_per_metre(read):
    (row,) = read.loads("x (mm),y (mm),case,N (kN/m),Mx (kN·m/m),My (kN·m)\n1500,-200,dead,80,2,3\n")
    assert row.point == (1.5, -0.2)
    assert row.per_metre == (True, False, False, True, False)


def test_a_merged_support_cell_serves_the_rows_below(read):
    forces = read.forces("support,case,N\nC1,dead,500\n,live,90\nC2,dead,400\n")
    assert {key: value[0] for key, value in forces.items()} == {
        ("C1", "dead"): 500, ("C1", "live"): 90, ("C2", "dead"): 400,
    }  # fmt: skip


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("support,case,N (t),Mx\nC1,dead,50,3\n", "column Mx: it has no unit"),
        ("support,case,N (kN/m),Mx\nW1,dead,50,3\n", "column Mx: it has no unit"),
        ("x (mm),y,case,N\n1000,2000,dead,50\n", "column y: it has no unit"),
        ("柱底荷载 单位：t\nsupport,case,N\nC1,dead,50\n", "title gives the unit 't'"),
        ("Column loads (kips)\nsupport,case,N\nC1,dead,50\n", "title gives the unit 'kips'"),
        ("support,case,N\n,,(stone)\nC1,dead,50\n", "'stone' is not a known unit"),
        ("support,case,N (kPa)\nC1,dead,50\n", "not a known unit of force"),
        ("support,case,N,M\nC1,dead,50,3\n", "'M' looks like a load"),
        ("support,case,N,Fx\nC1,dead,50,3\n", "'Fx' looks like a load"),
        ("support,case,N,Myy\nC1,dead,50,3\n", "'Myy' looks like a load"),
        ("support,case,N,Crane (kN)\nC1,dead,50,3\n", "looks like a load"),
        ("support,case,N,轴力\nC1,dead,50,60\n", "both give N"),
        ('support,case,N\nC1,dead,"1,250"\n', "decimal or a number of thousands"),
        ("support;case;N\nC1;dead;1.250\n", "decimal or a number of thousands"),
        ("support,case,N\nC1,dead,1,250\n", "more cells than the header"),
        ("support,case,N\nC1,dead,nan\n", "not a number"),
        ("support,case,N,Mx\nC1,dead,,3\n", "N is missing"),
        ("support,case,N\nC1,1.2D+1.4L,50\n", "looks like a combination"),
        ("support,case,N\nC1,deadline,50\n", "kind of the case 'deadline' is unknown"),
        ("support,case,N\nC1,dead,5e8\n", "beyond that of any building"),
        ("support,case,N\n", "has no loads"),
        ("Stütze,Lastfall,PZ\n1,LF1,50\n", "mapping file"),
        (b"PK\3\4 cut off", "cannot be opened as a workbook"),
        ({"S": [["support", "case", "N", "Mx"], ["C1", "dead", 50, "#REF!"]]}, "row 2, column Mx: '#REF!'"),
        ({"S": [["support", "case", "N", "Mx"], ["C1", "dead", 50, "=C2/10"]]}, "formulas have values"),
    ],
)
def test_what_could_be_misread_is_refused(read, content, words):
    with pytest.raises(InputError) as error:
        read.loads(content)
    assert words in str(error.value)
