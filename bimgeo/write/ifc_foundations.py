"""Designed foundations put into a model in place of the drawn ones. It changes in memory, never on disk."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from bimgeo.model.building import Tier
from bimgeo.model.notes import Notes
from bimgeo.model.pile import Pile, TieBeam
from bimgeo.model.plan import Box, Frame
from bimgeo.model.scheme import Body, Designed, Scheme
from bimgeo.read.ifc.document import Document, Entity
from bimgeo.read.ifc.placement import Placements
from bimgeo.read.ifc.relations import DESIGNED_TYPE, RESULTS_SET, definitions
from bimgeo.read.ifc.units import declared_unit
from bimgeo.write.ifc import derived_guid
from bimgeo.write.ifc_bodies import Bodies
from bimgeo.write.ifc_removal import remove_elements

_KINDS = {
    "pad": "PAD_FOOTING",
    "combined": "PAD_FOOTING",
    "strip": "STRIP_FOOTING",
    "raft": "BASESLAB",
    "pile_cap": "PILE_CAP",
}
# A property of one of these kinds gives a size of the drawn footing, which no longer holds.
_SIZES = (
    "IfcLengthMeasure",
    "IfcPositiveLengthMeasure",
    "IfcAreaMeasure",
    "IfcVolumeMeasure",
    "IfcMassMeasure",
)
_GROUPINGS = (
    "IfcRelAssignsToGroup",
    "IfcRelAssociatesClassification",
    "IfcRelAssociatesDocument",
    "IfcRelAssignsToProcess",
)


def _find(document: Document, guid: str) -> Entity:
    try:
        found = document.element(guid)
    except RuntimeError:
        return None
    # In another file, the number that stands for a missing GlobalId belongs to something else.
    return found if found.is_a("IfcRoot") and (found.GlobalId or guid) == guid else None


def put_foundations(
    documents: Sequence[Document], scheme: Scheme, names_in_use: Collection[str], notes: Notes
) -> set[str]:
    """Into the file that held the most foundations, or else the most of their supports.

    A resized footing is named by its mark, unless the project's tables know it by its old name.
    Returns the GlobalIds of the elements that are gone or changed.
    """
    votes = Counter(each.model for each in scheme.replaced) or Counter(
        number
        for number, document in enumerate(documents)
        for each in scheme.designed
        if _find(document, each.supports[0])
    )
    target = documents[votes.most_common(1)[0][0] if votes else 0]
    writer = _Writer(target)
    made = [writer.add(each, names_in_use) for each in scheme.designed]
    for each in scheme.designed:
        for number, pile in enumerate(each.shape.piles):
            made.append(writer.add_pile(pile, f"{_key(each)} {number}", each.body.frame.angle))
    made += [writer.add_tie(tie) for tie in scheme.ties]
    guids = [*scheme.replaced_ties]
    for old in scheme.replaced:
        guids += [old.id, *old.parts, *(each.id for each in old.bars), *(each.id for each in old.piles)]
    for document in documents:
        found = [entity for guid in dict.fromkeys(guids) if (entity := _find(document, guid))]
        if found and document is not target:
            notes.warn(
                "replaced_elsewhere",
                f"{document.path.name} still holds foundations that the design replaces.",
            )
        remove_elements(document, found)
    # Only now are the GlobalIds of the replaced ones free.
    for element, guid in made:
        element.GlobalId = element.GlobalId if _find(target, guid) else guid
    writer.relate()
    return set(guids)


def _key(designed: Designed) -> str:
    return " ".join(sorted(designed.supports))


class _Writer:
    def __init__(self, document: Document) -> None:
        self._document, self._file = document, document.file
        self._metres = declared_unit(document, "LENGTHUNIT") or 1.0
        self._area, self._volume = (
            declared_unit(document, name) or 1.0 for name in ("AREAUNIT", "VOLUMEUNIT")
        )
        self._bodies = Bodies(document, self._metres)
        self._history = document.all("IfcProject")[0].OwnerHistory
        self._related: dict[tuple[str, ...], list[Entity]] = defaultdict(list)
        placements = Placements(document)
        storeys = [
            (placements.world(each.ObjectPlacement)[2, 3] * self._metres, each)
            for each in document.all("IfcBuildingStorey")
        ]
        self._storeys = sorted(storeys, key=lambda pair: pair[0])

    def _rooted(self, ifc_class: str, key: str, **attributes: object) -> Entity:
        guid = derived_guid(ifc_class, key)
        while _find(self._document, guid):  # an earlier design of this model left one
            guid = derived_guid(ifc_class, guid)
        return self._file.create_entity(ifc_class, GlobalId=guid, OwnerHistory=self._history, **attributes)

    def add(self, designed: Designed, names_in_use: Collection[str]) -> tuple[Entity, str]:
        """With the GlobalId that it is to have."""
        shape, key = designed.shape, " ".join(designed.supports)
        old = _find(self._document, designed.resizes.id) if designed.resizes else None
        container = self._container(old, shape.top_level)
        ifc_class = "IfcSlab" if shape.kind == "raft" else "IfcFooting"
        element = self._rooted(
            ifc_class,
            key,
            Name=designed.resizes.name
            if designed.resizes and designed.resizes.name in names_in_use
            else shape.mark,
            Tag=(designed.resizes and designed.resizes.tag) or None,
            ObjectPlacement=self._bodies.placement(designed.body.frame, designed.body.level, container),
            Representation=self._bodies.representation(designed.body),
            PredefinedType=_KINDS[shape.kind],
        )
        self._file_under(element, container, shape.mark, shape.material.name)
        sizes = {
            "Length": shape.length,
            "Width": shape.width,
            "Depth" if shape.kind == "raft" else "Height": shape.height,
        }
        area = shape.outline.area if shape.kind == "raft" else None
        self._define(element, self._quantities(ifc_class, key, sizes, shape.volume, area))
        for definition in self._inherited(old, key):
            self._define(element, definition)
        for relation in self._file.get_inverse(old) if old else ():
            if any(map(relation.is_a, _GROUPINGS)):
                relation.RelatedObjects = [*relation.RelatedObjects, element]
        if designed.resizes and not designed.resizes.id.startswith("#"):
            return element, designed.resizes.id
        return element, derived_guid("foundation", _key(designed))

    def add_pile(self, pile: Pile, key: str, angle: float) -> tuple[Entity, str]:
        container = self._container(None, pile.top_level)
        element = self._rooted(
            "IfcPile",
            key,
            Name=pile.name,
            Tag=pile.mark,
            ObjectPlacement=self._bodies.placement(Frame(pile.x, pile.y, angle), pile.tip_level, container),
            Representation=self._bodies.pile(pile),
            PredefinedType="NOTDEFINED",
        )
        self._file_under(element, container, pile.name, pile.material.name)
        self._define(element, self._quantities("IfcPile", key, {"Length": pile.length}, pile.volume))
        return element, derived_guid("pile", key)

    def add_tie(self, tie: TieBeam) -> tuple[Entity, str]:
        (x0, y0), (x1, y1), base = tie.start, tie.end, Box.centred(tie.length, tie.width)
        frame = Frame((x0 + x1) / 2, (y0 + y1) / 2, math.atan2(y1 - y0, x1 - x0))
        body = Body(frame, tie.top_level - tie.height, (Tier(0.0, tie.height, base, base),))
        container, key = self._container(None, tie.top_level), " ".join(sorted(tie.foundations))
        element = self._rooted(
            "IfcBeam",
            key,
            Name=tie.name,
            ObjectPlacement=self._bodies.placement(frame, body.level, container),
            Representation=self._bodies.representation(body),
        )
        name = f"{tie.name} {1000 * tie.width:.0f}x{1000 * tie.height:.0f}"
        self._file_under(element, container, name, tie.material.name)
        self._define(element, self._quantities("IfcBeam", key, {"Length": tie.length}, body.volume))
        return element, derived_guid("tie", key)

    def _file_under(self, element: Entity, container: Entity, type_name: str, material: str) -> None:
        kind = getattr(element, "PredefinedType", None) or "BEAM"
        self._related["type", element.is_a(), type_name, kind].append(element)
        self._related["material", material].append(element)
        if container:
            self._related["container", str(container.id())].append(element)

    def _define(self, element: Entity, definition: Entity) -> None:
        self._rooted(
            "IfcRelDefinesByProperties",
            definition.GlobalId,
            RelatedObjects=[element],
            RelatingPropertyDefinition=definition,
        )

    def _container(self, old: Entity, top: float) -> Entity:
        if old and old.ContainedInStructure:
            return old.ContainedInStructure[0].RelatingStructure
        under = [storey for level, storey in self._storeys if level <= top + 0.01][-1:]
        spaces = (
            *under,
            *(storey for _, storey in self._storeys),
            *self._document.all("IfcBuilding"),
            *self._document.all("IfcSite"),
        )
        return spaces[0] if spaces else None

    def _quantities(
        self, ifc_class: str, key: str, lengths: Mapping[str, float], volume: float, area: float | None = None
    ) -> Entity:
        new = self._file.create_entity
        values = [
            new("IfcQuantityLength", name, None, None, round(each / self._metres, 6))
            for name, each in lengths.items()
        ]
        if area is not None:
            values.append(new("IfcQuantityArea", "NetArea", None, None, round(area / self._area, 6)))
        values.append(new("IfcQuantityVolume", "NetVolume", None, None, round(volume / self._volume, 6)))
        return self._rooted(
            "IfcElementQuantity", key, Name=f"Qto_{ifc_class[3:]}BaseQuantities", Quantities=values
        )

    def _inherited(self, old: Entity, key: str) -> Iterator[Entity]:
        """The drawn footing's properties, but for its sizes. The sets may be shared, so they are copied."""
        relations = [
            each for each in (old.IsDefinedBy if old else ()) if each.is_a("IfcRelDefinesByProperties")
        ]
        for given in (
            each
            for relation in sorted(relations, key=lambda each: each.id())
            for each in definitions(relation)
        ):
            if not given.is_a("IfcPropertySet") or given.Name == RESULTS_SET:
                continue
            if (given.Name or "").startswith("Pset_") and not old.is_a("IfcFooting"):
                continue  # a standard set of another class
            values = [(each, getattr(each, "NominalValue", None)) for each in given.HasProperties or ()]
            if kept := [each for each, value in values if value is None or value.is_a() not in _SIZES]:
                yield self._rooted(
                    "IfcPropertySet", key, Name=given.Name, Description=given.Description, HasProperties=kept
                )

    def relate(self) -> None:
        materials = {each.Name: each for each in self._document.all("IfcMaterial")}
        for (role, name, *rest), elements in self._related.items():
            key = " ".join((name, *rest))
            if role == "type":
                self._rooted(
                    "IfcRelDefinesByType", key, RelatedObjects=elements, RelatingType=self._type(name, *rest)
                )
            elif role == "material":
                material = materials.get(name) or self._file.create_entity("IfcMaterial", name)
                self._rooted(
                    "IfcRelAssociatesMaterial", key, RelatedObjects=elements, RelatingMaterial=material
                )
            else:
                container = self._file.by_id(int(name))
                self._rooted(
                    "IfcRelContainedInSpatialStructure",
                    key,
                    RelatedElements=elements,
                    RelatingStructure=container,
                )

    def _type(self, ifc_class: str, mark: str, kind: str) -> Entity:
        named = {"Name": mark, "Description": DESIGNED_TYPE}
        if (
            ifc_class in ("IfcFooting", "IfcPile") and self._file.schema == "IFC2X3"
        ):  # which has no such types
            return self._rooted("IfcTypeProduct", mark, ApplicableOccurrence=ifc_class, **named)
        return self._rooted(f"{ifc_class}Type", mark, PredefinedType=kind, **named)
