import ifcopenshell
import ifcopenshell.util.element
import pytest
from pytest import approx

import bimgeo
from tests.sites import Site
from tests.write.schema import faults


def properties(path):
    file = ifcopenshell.open(path)
    (found,) = [each for each in file.by_type("IfcPropertySet") if each.Name == "Bimgeo_Results"]
    return file, {each.Name: each for each in found.HasProperties}


@pytest.fixture
def written(tmp_path, schema):
    site = Site(tmp_path, schema=schema)
    site.ifc.properties(site.pad(), "Office", Note=("IfcLabel", "keep"))
    site.load(N=576)
    return site, site.check(tmp_path / "out"), tmp_path / "out" / "model.ifc"


def test_results_are_typed_and_in_the_right_units(written):
    _, result, path = written
    _file, found = properties(path)
    assert [found[name].NominalValue.wrappedValue for name in ("Verdict", "GoverningCheck")] == [
        "pass",
        "bearing",
    ]
    pressure, settlement = found["MeanPressure"], found["Settlement"]
    assert (pressure.NominalValue.is_a(), pressure.NominalValue.wrappedValue) == ("IfcPressureMeasure", 130)
    assert (pressure.Unit.Prefix, pressure.Unit.Name) == ("KILO", "PASCAL")
    assert settlement.NominalValue.wrappedValue == approx(result.foundations[0].values["settlement"])
    assert found["SteelRequiredAlongLength"].NominalValue.wrappedValue == approx(0.0015 * 2.4 * 0.6)


def test_values_follow_the_projects_own_units(tmp_path):
    site = Site(tmp_path, unit="ft")
    site.ifc.add_unit("PRESSUREUNIT", "MEGA", "PASCAL")
    site.pad()
    site.load(N=576)
    site.check(tmp_path / "out")
    _file, found = properties(tmp_path / "out" / "model.ifc")
    assert (found["MeanPressure"].NominalValue.wrappedValue, found["MeanPressure"].Unit) == (
        approx(0.13),
        None,
    )
    assert found["EmbedmentDepth"].NominalValue.wrappedValue == approx(1.5 / 0.3048)


def test_everything_else_is_intact_and_valid(written):
    site, _, path = written
    before, after = ifcopenshell.open(site.folder / "model.ifc"), ifcopenshell.open(path)
    assert all(str(after.by_id(entity.id())) == str(entity) for entity in before)
    assert faults(path) == faults(site.folder / "model.ifc") == []


def test_a_run_on_its_own_output_replaces_the_results(written):
    site, _, path = written
    site.loads[0]["N"] = 2000
    again = site.folder / "again"
    bimgeo.check(path, project=site.project(), out=again)
    file, found = properties(again / "model.ifc")
    assert found["Verdict"].NominalValue.wrappedValue == "fail"
    assert len(list(file)) == len(list(ifcopenshell.open(path)))
    assert ifcopenshell.util.element.get_pset(file.by_type("IfcFooting")[0], "Office", "Note") == "keep"
    assert faults(again / "model.ifc") == []


def test_an_element_that_is_no_longer_checked_loses_its_verdict(written):
    site, result, path = written
    site.mapping = f'exclude = ["{result.foundations[0].id}"]'
    bimgeo.check(path, project=site.project(), out=site.folder / "again")
    assert "Bimgeo_Results" not in (site.folder / "again" / "model.ifc").read_text()


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace(";\n", ";").encode("utf-16"),
        lambda text: text.replace("'Pad C1'", "'基础 ENDSEC;'").encode("gbk"),
        lambda text: text.replace("END-ISO", "/* ENDSEC; */\nEND-ISO").encode(),
    ],
    ids=["crlf", "one line", "gbk", "comment"],
)
def test_results_are_added_however_the_model_was_saved(site, tmp_path, saved):
    site.pad()
    site.load(N=576)
    project, model = site.project(), site.folder / "model.ifc"
    model.write_bytes(saved(model.read_text()))
    name = bimgeo.check(project=project, out=tmp_path / "out", only="ifc").foundations[0].name
    file, found = properties(tmp_path / "out" / "model.ifc")
    assert (file.by_type("IfcFooting")[0].Name, found["Verdict"].NominalValue.wrappedValue) == (name, "pass")
    assert faults(tmp_path / "out" / "model.ifc") == []


@pytest.mark.parametrize("colour", [False, True])
def test_a_footing_without_a_global_id_is_checked_and_gets_its_results(site, tmp_path, colour):
    guid = site.pad().GlobalId
    site.load(N=576)
    project, model = site.project(ifc={"colour": colour}), site.folder / "model.ifc"
    model.write_text(model.read_text().replace(f"'{guid}'", "$"))
    assert bimgeo.check(project=project).status == "pass"
    bimgeo.check(project=project, out=tmp_path / "out", only="ifc")
    assert properties(tmp_path / "out" / "model.ifc")[1]["Verdict"].NominalValue.wrappedValue == "pass"


@pytest.mark.parametrize("load", [300, 2500])
def test_a_footing_without_a_global_id_is_designed(site, tmp_path, load):
    guid = site.pad().GlobalId
    site.load(N=load)
    project, model, out = site.project(), site.folder / "model.ifc", tmp_path / "out"
    model.write_text(model.read_text().replace(f"'{guid}'", "$"))
    for _ in range(2):
        assert bimgeo.design(project=project, out=out, only="ifc").status == "pass"
    file, found = properties(out / "model.ifc")
    (footing,) = file.by_type("IfcFooting")
    assert (len(footing.GlobalId), found["Verdict"].NominalValue.wrappedValue) == (22, "pass")
