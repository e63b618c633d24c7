"""ifcopenshell's parser, with a count of what it has been given."""

from typing import Any

import ifcopenshell


class _Parser:
    def __init__(self) -> None:
        self.characters = 0

    def parse(self, text: str) -> Any:
        self.characters += len(text)
        return ifcopenshell.file.from_string(text)


PARSER = _Parser()
