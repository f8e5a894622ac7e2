"""What the roles share: where their files go, and messages that name their variables instead of a module's options."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from ansible.module_utils.common.text.converters import to_text

# Users' job templates and playbooks depend on these two names.
KEPT_FOLDER, BASE_DIR = "storageops_kept_folder", "storageops_netapp_base_dir"
# A role's task sets this to the variable behind each option of its module.
VARIABLE_OF_OPTION = "_storageops_netapp_variables"
# It sets this to what a failure means for the role's work: one sentence if it has changed nothing, and one if it has.
IF_IT_FAILS = "_storageops_netapp_if_it_fails"

# Where an option whose name is an ordinary word stands as an option.
_AS_A_SUBJECT = r"(?:^|(?<=[.:] ))(?:{0})(?=[\[:]| must| cannot| is missing| has the name)"
_IN_ADVICE = r"(?:(?<=[Ss]et )|(?<=Check )|(?<=go with ))(?:{0})(?: (?:or|and) (?:{0}))?\b"


def plain(value: Any) -> Any:
    """As a module would get it. Dates, vault values and Ansible's own kinds of text turn into plain text."""
    return json.loads(json.dumps(value, default=lambda one: one.isoformat() if isinstance(one, date) else to_text(one)))


def resolved(path: str | None, *folders: object) -> str:
    """A relative path starts at the first of the folders that is set."""
    if not path or path.startswith(("/", "~", "$")):
        return path or ""
    return os.path.join(str(next(filter(None, folders), ".")), path)


def in_the_roles_terms(message: str, variable_of: Mapping[str, str]) -> str:
    words = "|".join(option for option in variable_of if "_" not in option)
    patterns = [rf"(?<![\w/.-]){option}(?![\w/-])" for option in variable_of if "_" in option]
    patterns += [_AS_A_SUBJECT.format(words), _IN_ADVICE.format(words)] if words else []

    def renamed(found: re.Match[str]) -> str:
        return " ".join(variable_of.get(word, word) for word in found[0].split(" "))

    return re.sub("|".join(patterns), renamed, message) if patterns else message
