"""Opening an IFC file, plain or zipped, without losing any of it."""

import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell

from bimgeo.errors import InputError
from bimgeo.read.files import MEGABYTE, decode, read_bytes
from bimgeo.read.ifc.parser import PARSER

# ifcopenshell makes its entity classes at run time, so they have no static type.
Entity = Any

SIZE_LIMIT = 1024 * MEGABYTE
_EXPORT_AGAIN = "Export the model again as IFC2X3, IFC4 or IFC4X3 (.ifc or .ifczip)."


@dataclass(frozen=True)
class Document:
    """`broken` holds the numbers of the entities that refer to one the file lacks."""

    path: Path
    file: Any
    broken: frozenset[int] = frozenset()

    def all(self, ifc_class: str) -> list[Entity]:
        """The entities of a class in file order; none where the schema lacks the class."""
        try:
            return sorted(self.file.by_type(ifc_class), key=lambda entity: entity.id())
        except RuntimeError:
            return []

    def element(self, key: str) -> Entity:
        """By its GlobalId, or by the `#number` that stands for one that is missing."""
        is_number = key.startswith("#") and key[1:].isdecimal()
        return self.file.by_id(int(key[1:])) if is_number else self.file.by_guid(key)

    @property
    def exporter(self) -> str:
        names = [application.ApplicationFullName or "" for application in self.all("IfcApplication")]
        return " ".join([*names, self.file.header.file_name.originating_system or ""])


def open_document(path: Path) -> Document:
    text = source_text(path)
    file = _parsed(text, path)
    log = ifcopenshell.get_log()
    _require_every_entity(text, file, path)
    return Document(path, file, frozenset(map(int, re.findall(r"used by instance #(\d+)", log))))


def source_text(path: Path) -> str:
    """The file as the parser is given it: whole, unzipped, and in ASCII."""
    data = read_bytes(path, SIZE_LIMIT)
    if data.startswith(b"PK"):
        data = _unzipped(data, path)
    text = escaped(decode(data)).strip(" \t\r\n\0\x1a")
    if "ISO-10303-21;" not in text[:4000]:
        raise InputError(path, "line 1", "it is not an IFC file in STEP form", _EXPORT_AGAIN)
    if "END-ISO-10303-21" not in text[-4000:]:
        place = f"line {text.count(chr(10)) + 1}"
        remedy = "Wait for the export or the copy to finish, or export it again."
        raise InputError(path, place, "the file is truncated: it ends before END-ISO-10303-21", remedy)
    return _as_released(text)


def _as_released(text: str) -> str:
    """A release candidate of IFC 4.3, which the parser refuses, had a class for each type of stratum."""
    text, count = re.subn(r"(FILE_SCHEMA\s*\(\s*\(\s*'IFC4X3)_RC\d'", r"\1_ADD2'", text, count=1)
    stratum = r"=\s*IFC(SOLID|VOID|WATER)STRATUM\s*\(((?:[^';]|'[^']*')*)\)\s*;"
    return re.sub(stratum, r"=IFCGEOTECHNICALSTRATUM(\2,.\1.);", text) if count else text


def _require_every_entity(text: str, file: Any, path: Path) -> None:
    """After a syntax error the parser carries on, and drops entities without a word."""
    read = file.entity_names()
    # Where every "=" is an entity that was read, there is no need to look closer.
    if text.count("=") == len(read):
        return
    written = re.findall(r"\n[ \t]*#(\d+) *=", re.sub(r"(?s)\n/\*.*?\*/", "", text))
    lost = set(map(int, written)).difference(read)
    if lost:
        problem = "this entity is not in the file's schema, or the text just before it is damaged"
        raise InputError(path, f"#{min(lost)}", problem, _EXPORT_AGAIN)


def _unzipped(data: bytes, path: Path) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [
                member
                for member in archive.infolist()
                if member.filename.lower().endswith(".ifc") and not member.filename.startswith("__MACOSX")
            ]
            if len(members) != 1:
                problem = f"the archive holds {len(members)} .ifc files, not one"
                raise InputError(path, "", problem, "Unzip it and name the model to read.")
            if members[0].file_size > SIZE_LIMIT:
                problem = f"unzipped, it is over the limit of {SIZE_LIMIT // MEGABYTE} MB"
                raise InputError(path, members[0].filename, problem, "Export the structure alone.")
            return archive.read(members[0])
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(path, "", f"the archive is truncated or damaged ({error})", _EXPORT_AGAIN) from error


def escaped(text: str) -> str:
    """Raw non-ASCII text, which the parser would drop, as the escapes of ISO 10303-21."""

    def escape(run: re.Match[str]) -> str:
        width, encoding = (4, "utf-32-be") if max(run[0]) > "\uffff" else (2, "utf-16-be")
        return f"\\X{width}\\{run[0].encode(encoding).hex().upper()}\\X0\\"

    return text if text.isascii() else re.sub(r"[^\x00-\x7f]+", escape, text)


def _parsed(text: str, path: Path) -> Any:
    declared = re.search(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", text[:100_000])
    place = f"FILE_SCHEMA {declared[1]}" if declared else "header"
    ifcopenshell.get_log()
    try:
        file = PARSER.parse(text)
        usable = file.good() and file.by_type("IfcProject")
    except Exception as error:  # the parser has no error type of its own
        raise InputError(path, place, f"it cannot be parsed ({error})", _EXPORT_AGAIN) from error
    if not usable:
        raise InputError(path, place, "its schema is not supported, or it holds no IfcProject", _EXPORT_AGAIN)
    return file
