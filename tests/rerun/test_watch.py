import json
import random

import pytest

from bimgeo import InputError, runs
from bimgeo.loads.takedown import estimate
from bimgeo.model.request import Request
from bimgeo.pipeline import Session, run
from bimgeo.repeats import Repeats
from bimgeo.rerun import watching
from bimgeo.rerun.watching import Pace, follow
from bimgeo.write import publication
from tests.rows import Row, command


class IdleError(BaseException):
    pass


class Watcher:
    """Runs on a clock of its own. `next` takes edits, each with the seconds after which it is made."""

    def __init__(self, row):
        self.now, self.edits = 0.0, []
        request = Request("check", row.project, out=row.out, only=("json",))
        self.events = follow(request, Pace(0.25, 1.0, 0.25, self.sleep, lambda: self.now), lambda step: None)

    def sleep(self, seconds):
        self.now += seconds
        while self.edits and self.edits[0][0] <= self.now:
            self.edits.pop(0)[1]()
        if self.now > self.end:
            raise IdleError

    def next(self, *edits):
        self.edits, self.end = [(self.now + after, edit) for after, edit in edits], self.now + 25
        event = next(self.events)
        return event if isinstance(event, Exception) else event.result.status


@pytest.fixture
def row(tmp_path):
    return Row(tmp_path)


def writing(path, data):
    return lambda: path.write_bytes(data)


def test_a_table_that_is_valid_when_half_written_gives_no_verdict(row):
    watcher, path = Watcher(row), row.folder / "loads.csv"
    assert watcher.next() == "pass"
    half = path.read_bytes() + b"A,live,10\r\n"
    assert watcher.next((1, writing(path, half)), (2, writing(path, half + b"B,live,900\r\n"))) == "fail"


@pytest.mark.parametrize(
    ("edit", "is_whole"),
    [
        (lambda text: text.replace(b"500", b"600", 1), True),
        (lambda text: text.rstrip()[:-1], False),
        (lambda text: text[: text.rindex(b"C")], False),
        (lambda text: text + b"A,live,10\n", False),
    ],
    ids=["one value", "cut in a number", "a line short", "a line more"],
)
def test_the_wait_is_short_only_for_a_table_that_looks_whole(row, edit, is_whole):
    watcher, path = Watcher(row), row.folder / "loads.csv"
    watcher.next()
    saved = watcher.now + 1
    watcher.next((1, writing(path, edit(path.read_bytes()))))
    assert (watcher.now - saved < 1) == is_whole


@pytest.mark.parametrize(("options", "waits"), [((), (1, 0.3)), (("--settle", "4"), (4, 4))])
def test_a_stated_wait_holds_for_every_save(row, monkeypatch, options, waits):
    paces = []
    monkeypatch.setattr(watching, "follow", lambda request, pace, *others: paces.append(pace) or ())
    row.run(*options, job="watch")
    assert [(each.settle, each.settle_if_whole) for each in paces] == [waits]


def test_a_model_that_is_cut_deleted_or_renamed_is_waited_for(row):
    watcher, path = Watcher(row), row.folder / "model.ifc"
    watcher.next()
    first, whole = (row.out / "results.json").read_bytes(), path.read_bytes()
    assert "truncated" in str(watcher.next((1, writing(path, whole[:900]))))
    assert "no such file" in str(watcher.next((22, lambda: path.rename(path.with_suffix(".bak")))))
    assert (row.out / "results.json").read_bytes() == first
    row.pads["A"]["size"] = 1, 1, 0.6
    assert watcher.next((1, writing(path, b"ISO")), (1.5, path.unlink), (2, row.save)) == "fail"


def test_inputs_that_the_project_file_newly_names_are_followed(row):
    row.project.unlink()
    watcher, path = Watcher(row), row.folder / "more.csv"
    assert isinstance(watcher.next(), InputError)
    assert watcher.next((1, row.save)) == "pass"
    text = row.project.read_bytes().replace(b'"loads.csv"', b'"loads.csv", "more.csv"')
    assert "more.csv" in str(watcher.next((1, writing(row.project, text))))
    assert watcher.next((1, writing(path, b"support,case,N\nA,live,900\n"))) == "fail"
    assert watcher.next((1, writing(path, b"support,case,N\nA,live,10\n"))) == "pass"


def test_a_run_that_is_overtaken_while_it_writes_is_never_shown(row, monkeypatch):
    row.loads["A"] = 1200
    monkeypatch.setattr(publication, "_flush", lambda folder: row.save())
    assert (Watcher(row).next(), (row.out / ".bimgeo" / "earlier").exists()) == ("fail", False)


def test_a_save_that_changes_nothing_brings_no_run(row):
    watcher = Watcher(row)
    watcher.next()
    with pytest.raises(IdleError):
        watcher.next((1, row.save))


def test_a_change_is_found_on_a_share_that_shows_no_new_date(row, monkeypatch):
    monkeypatch.setattr(watching, "_stamp", lambda path: (1,))
    watcher = Watcher(row)
    watcher.next()
    row.loads["A"] = 1200
    assert watcher.next((1, row.save)) == "fail"


def test_outputs_that_cannot_be_written_are_tried_again(row, monkeypatch):
    def full(folder):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(publication, "_flush", full)
    watcher = Watcher(row)
    assert "No space" in str(watcher.next())
    assert watcher.next((5, monkeypatch.undo)) == "pass"


def test_what_no_save_can_mend_is_refused_at_once(tmp_path):
    assert "no model" in command("watch", "--out", tmp_path).stderr
    assert command("watch", "--project", "p.toml", "--out", tmp_path, "--only", "jsn").exit_code == 2


def test_a_new_load_neither_reads_the_model_nor_takes_it_down_again(row, monkeypatch):
    row.has_floor = True
    request, lasting = Request("check", row.save(), out=row.out, only=("json",)), Session(repeats=Repeats())
    first = run(request, lasting).result
    monkeypatch.setattr(runs, "open_document", None)
    row.loads["A"] = 1200
    row.save()
    second = run(request, lasting).result
    assert (second.status, second.takedown is first.takedown is not None) == ("fail", True)


def test_a_design_leaves_the_remembered_model_as_drawn(row):
    lasting, files = Session(repeats=Repeats()), []
    for load, session in (
        (2500, lasting),
        (900, lasting),
        (900, Session()),
    ):
        row.loads["A"] = load
        run(Request("design", row.save(), out=row.out, only=("json", "ifc"), afresh=True), session)
        files.append([(row.out / name).read_bytes() for name in ("results.json", "model.ifc")])
    assert files[0] != files[1] == files[2]


def test_a_design_takes_the_building_down_once(row, monkeypatch):
    row.has_floor, row.loads, calls, take_down = True, {}, [], estimate.take_down
    monkeypatch.setattr(estimate, "take_down", lambda *given: calls.append(1) or take_down(*given))
    assert run(Request("design", row.save()), Session()).result.takedown
    assert len(calls) == 1


def edit(row, chance):
    name, pick = chance.choice("ABC"), chance.choice
    loads = row.tables.setdefault("loads", {})
    pick(
        [
            lambda: row.loads.update({name: chance.randrange(100, 1500)}),
            lambda: row.loads.pop(name, None),
            lambda: row.pads[name].update(size=(pick([2, 2.4, 3]), 2, 0.6), depth=pick([1.5, 1.8])),
            lambda: row.soil.update(fak=pick([120, 200]), Es=pick([4, 8])),
            lambda: loads.update(roof_dead=pick([1.0, 3.0, 6.0])),
            lambda: loads.update(takedown_margin=pick([1.1, 1.3]), match_distance=pick([0.5, 0.2])),
            lambda: loads.update(uses={pick(["Attic", "Loft"]): "office"}),
            lambda: row.tables.update(site={"ground_level": pick([0.0, -0.3])}),
            lambda: row.tables.update(design={"partial_factors": pick(["GB55001-2021", "GB50009-2012"])}),
            lambda: setattr(row, "mapping", pick(["", f'exclude = ["Pad {name}"]', 'exclude = ["Roof"]'])),
        ]
    )()


@pytest.mark.parametrize("seed", range(3))
def test_a_remembered_run_equals_a_fresh_one(row, seed):
    chance, lasting, seen = random.Random(seed), Session(repeats=Repeats()), set()
    # The drawing shows the changes, so the fresh run has the same history in a folder of its own.
    only, names = ("json", "ifc", "dxf"), ("results.json", "model.ifc", "plan.dxf")
    row.has_floor, row.loads = True, {} if seed else row.loads
    for _ in range(12):
        edit(row, chance)
        row.save()
        files = []
        for out, session in (
            (row.out, lasting),
            (row.folder / "fresh", Session()),
        ):
            run(Request("check", row.project, out=out, only=only), session)
            files.append([(out / name).read_bytes() for name in names])
        assert files[0] == files[1]
        seen.add(str(json.loads(files[0][0]) | {"sources": None}))
    assert len(seen) > 5
