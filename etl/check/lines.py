"""The line to write in tunaprep.toml, in the one of TOML's three forms that the file will accept."""

import json
import re
from dataclasses import dataclass
from typing import Any

from tunaprep.etl.readers.mapping import Mapping


@dataclass(frozen=True)
class SettingLines:
    text: str

    def adding(self, mapping: Mapping, keys: tuple[str, ...], entries: dict[str, Any]) -> str:
        """Lines that add the entries to a source's table of keys, such as ("codes", "gear"), below a comment."""
        name = f"inputs.{mapping.table.name}"
        place, block = self._section(mapping)
        for depth in range(len(keys), 0, -1) if place == f"[{name}]" else ():
            if own := self._blocks(f"[{name}.{'.'.join(keys[:depth])}]"):
                place, block, keys = f"[{name}.{'.'.join(keys[:depth])}]", own[0], keys[depth:]
                break
        for depth in range(len(keys), 0, -1):
            if braced := re.search(rf"(?m)^\s*{re.escape('.'.join(keys[:depth]))}\s*=\s*\{{.*", block):
                depth += any(re.search(rf"\b{key}\s*=\s*\{{", braced[0]) for key in keys[depth:])  # braces in braces
                pairs = ", ".join(_assignments(keys[depth:], entries))
                return f"# Under {place}, inside the braces of {'.'.join(keys[:depth])}:\n{pairs}"
        return "\n".join([f"# Under {place}:", *_assignments(keys, entries)])

    def acknowledging(self, notice_id: str) -> str:
        reason = f'{notice_id} = "YOUR REASON"'
        if self._blocks("[acknowledged]"):
            return f"# Under [acknowledged]:\n{reason}"
        if re.search(r"(?m)^\s*acknowledged\s*=", self.text):
            return f"# Inside the braces of acknowledged:\n{reason}"
        return f"# At the top of the settings:\nacknowledged.{reason}"

    def has_dotted_columns(self, mapping: Mapping) -> bool:
        return bool(re.search(r"(?m)^\s*columns\.", self._section(mapping)[1]))

    def _section(self, mapping: Mapping) -> tuple[str, str]:
        """Where a source's keys stand, and their text."""
        name = f"inputs.{mapping.table.name}"
        entry = re.search(r"\[(\d+)\]$", mapping.section)
        heading = f"[[{name}.sources]]" if entry else f"[{name}]"
        blocks = self._blocks(heading)
        at = int(entry[1]) - 1 if entry else 0
        return heading + (f", entry {entry[1]}" if entry else ""), blocks[at] if at < len(blocks) else ""

    def _blocks(self, heading: str) -> list[str]:
        """The text below each such heading."""
        parts = re.split(r"(?m)^[ \t]*(\[\[?[\w. \"-]+\]\]?)[ \t]*(?:#.*)?$", self.text)
        return [
            block for found, block in zip(parts[1::2], parts[2::2], strict=True) if found.replace(" ", "") == heading
        ]


def only_if(condition: str, lines: str) -> str:
    return f"# {condition}:\n{lines}"


def alternatives(*choices: str | None) -> str | None:
    """Each begins with its condition, and an empty line parts it from the next."""
    return "\n\n".join(dict.fromkeys(filter(None, choices))) or None


def _assignments(keys: tuple[str, ...], entries: dict[str, Any]) -> list[str]:
    return [f"{'.'.join(map(_key, (*keys, key)))} = {as_toml(value)}" for key, value in entries.items()]


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII) else as_toml(name)


def as_toml(value: Any) -> str:
    if isinstance(value, str) and '"' in value and "'" not in value and value.isprintable():
        return f"'{value}'"
    return json.dumps(value, ensure_ascii=False)
