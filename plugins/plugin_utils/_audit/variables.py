"""A declaration as the YAML file of the role ontap_s3_access."""

from __future__ import annotations

import re

import yaml

from ...module_utils._core.data import Record


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: object) -> bool:
        return True

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        """A list is indented under its key, as people write it."""
        super().increase_indent(flow, False)


def _represent_text(dumper: yaml.SafeDumper, text: str) -> yaml.ScalarNode:
    """Whoever can write a comment in ONTAP must not get to run a template when the file is applied."""
    if re.search(r"\{[{%#]|^#jinja2", text):
        return dumper.represent_scalar("!unsafe", text, style='"')
    return dumper.represent_str(text)


_Dumper.add_representer(str, _represent_text)


def as_variables(declared: Record) -> str:
    variables = {f"ontap_s3_access_{kind}": entries for kind, entries in declared.items()}
    return yaml.dump(variables, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120)
