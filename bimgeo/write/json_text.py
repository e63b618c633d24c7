"""Documents as JSON text, with their numbers rounded."""

import io
import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any, TypeVar, TypeVarTuple

from msgspec import Raw, json

from bimgeo.repeats import by_identity, each_by_identity, is_keeping

Json = dict[str, Any]
Record = TypeVar("Record")
Records = TypeVarTuple("Records")

_PLAIN, _SEQUENCES = frozenset({str, bool, int, type(None), Raw}), (list, tuple)


def _plain(value: object) -> object:
    """The encoder knows no subclass of str, such as numpy's."""
    if isinstance(value, str):
        return value.__str__()
    raise NotImplementedError(f"{type(value)} cannot be written as JSON")


_encode = json.Encoder(enc_hook=_plain).encode


def dumps(document: Json) -> str:
    return dump_bytes(document).decode()


def dump_bytes(document: Json) -> bytes:
    """A value may be an iterator, whose items are then made one at a time, to spare memory."""
    out = io.BytesIO()
    for number, (key, value) in enumerate(document.items()):
        out.write((b",\n " if number else b"{\n ") + _encode(key) + b": ")
        if not isinstance(value, Iterator):
            out.write(_indented(value, b"\n "))
            continue
        count = 0
        for count, item in enumerate(value, 1):
            out.write((b",\n  " if count > 1 else b"[\n  ") + _indented(item, b"\n  "))
        out.write(b"\n ]" if count else b"[]")
    out.write(b"\n}\n")
    return out.getvalue()


def _indented(value: Any, line_start: bytes) -> bytes:
    return json.format(_encode(_rounded(value)), indent=1).replace(b"\n", line_start)


def _rounded(value: Any) -> Any:
    """To a millionth, or to a billionth below 0.1. It sees every value, so the common cases come first."""
    if isinstance(value, float):
        if 0.1 <= abs(value) < 1e9:
            return round(value * 1e6) / 1e6
        return round(float(value), 9) + 0.0 if math.isfinite(value) else None
    if isinstance(value, dict):
        copy = value.copy()
        for key, each in value.items():
            if type(each) is float and 0.1 <= each < 1e9:
                copy[key] = round(each * 1e6) / 1e6
            elif type(each) not in _PLAIN:
                copy[key] = _rounded(each)
        return copy
    if isinstance(value, _SEQUENCES):
        return [each if type(each) in _PLAIN else _rounded(each) for each in value]
    return value


def fragments(make: Callable[[Record], Any], records: Iterable[Record]) -> Any:
    """The list in a document that tells of frozen records. A rerun may have the text of each already."""
    if not is_keeping():
        return list(map(make, records))
    return Raw(b"[%b]" % b",".join(each_by_identity(_text_of(make), records)))


def fragment(make: Callable[[Record], Any], record: Record | None) -> Any:
    if record is None:
        return None
    return Raw(each_by_identity(_text_of(make), (record,))[0]) if is_keeping() else make(record)


def fields(make: Callable[[*Records], Json], *records: *Records) -> Json:
    """Likewise, a part that is to be joined with others in one object."""
    return _field_texts(make, *records) if is_keeping() else make(*records)


@cache
def _text_of(make: Callable[[Any], Any]) -> Callable[[Any], bytes]:
    return lambda record: _encode(_rounded(make(record)))


@by_identity
def _field_texts(make: Callable[..., Json], *records: Any) -> Json:
    return {name: Raw(_encode(_rounded(value))) for name, value in make(*records).items()}
