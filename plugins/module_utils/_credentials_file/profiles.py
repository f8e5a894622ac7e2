"""An AWS shared credentials file as text. Edits touch one profile and keep every other line as it is.

configparser is no use for this: it drops comments when it writes.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping

from .._core.errors import Failure
from .._core.files import decode

ACCESS_KEY, SECRET_KEY = "aws_access_key_id", "aws_secret_access_key"

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_HEADER = re.compile(r"\s*\[([^\]]+)\]\s*(?:[#;].*)?", re.DOTALL)
_SETTING = re.compile(r"([ \t]*)([^\s#;=:][^=:]*?)\s*[=:](.*)", re.DOTALL)


def check_profile_name(name: str) -> None:
    # Readers of the file lend the settings of [DEFAULT] to every other profile.
    if re.search(r"[\[\]]", name) or not name.isprintable() or name != name.strip() or name == "DEFAULT":
        raise Failure(f"profile: {name!r} cannot be a profile's name. Set profile to a plain name without brackets.")


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", ";"))


class Profiles:
    def __init__(self, data: bytes) -> None:
        text = decode(data)
        self._newline = "\r\n" if "\r\n" in text else "\n"
        # The text before the first header, and then from each header to the next.
        self._parts = [""]
        self._part_of: dict[str, int] = {}
        self._settings: dict[str, dict[str, str]] = {}
        self._holders: dict[str, set[str]] = defaultdict(set)
        settings = None
        for number, line in enumerate(_LINE.findall(text), 1):
            if header := _HEADER.fullmatch(line):
                # Indented, it would become the continuation of a setting that we add above it.
                name, line = header[1].strip(), line.lstrip()
                if name in self._part_of:
                    raise ValueError(f"line {number} repeats the profile [{name}]")
                self._part_of[name] = len(self._parts)
                self._parts.append("")
                settings = self._settings[name] = {}
            elif settings is not None and (setting := _SETTING.fullmatch(line)):
                settings[setting[2].lower()] = setting[3].strip().strip("\"'")
            elif line.strip() and not _is_comment(line) and not (settings and line[0].isspace()):
                raise ValueError(f"line {number} is neither a [profile], a setting of one, nor a comment")
            self._parts[-1] += line if line.endswith(("\r", "\n")) else line + self._newline
        for name in self._settings:
            self._holders_like(name).add(name)

    def _holders_like(self, name: str) -> set[str]:
        return self._holders[self.get(name).get(ACCESS_KEY, "")]

    def get(self, name: str) -> Mapping[str, str]:
        return self._settings.get(name, {})

    def all(self) -> Mapping[str, Mapping[str, str]]:
        return self._settings

    def holding(self, access_key: str) -> list[str]:
        return sorted(self._holders.get(access_key, ()))

    def put(self, name: str, settings: Mapping[str, str | None]) -> None:
        """Set these settings of a profile. A None removes one."""
        if name not in self._part_of:
            last = next((part for part in reversed(self._parts) if part), "")
            if last and _LINE.findall(last)[-1].strip():
                self._parts.append(self._newline)
            self._part_of[name] = len(self._parts)
            self._parts.append(f"[{name}]{self._newline}")
        header, *lines = _LINE.findall(self._parts[self._part_of[name]])
        found = [_SETTING.fullmatch(line) for line in lines]
        # Readers take a line that is indented deeper than the one before as that one's continuation.
        indent = next((setting[1] for setting in found if setting), "")
        fresh = [f"{indent}{key} = {value}{self._newline}" for key, value in settings.items() if value is not None]
        kept = [line for line, setting in zip(lines, found) if not (setting and setting[2].lower() in settings)]
        first = next((index for index, setting in enumerate(found) if setting), 0)
        self._parts[self._part_of[name]] = "".join([header, *kept[:first], *fresh, *kept[first:]])
        self._holders_like(name).discard(name)
        merged = {**self.get(name), **settings}
        self._settings[name] = {key: value for key, value in merged.items() if value is not None}
        self._holders_like(name).add(name)

    def remove(self, name: str) -> None:
        """Comments stay, since those at a profile's end are usually about the next one."""
        self._holders_like(name).discard(name)
        del self._settings[name]
        index = self._part_of.pop(name)
        self._parts[index] = "".join(filter(_is_comment, _LINE.findall(self._parts[index])))

    def encode(self) -> bytes:
        """UTF-8 without a byte-order mark, which the AWS tools cannot read."""
        return "".join(self._parts).encode("utf-8", "surrogateescape")
