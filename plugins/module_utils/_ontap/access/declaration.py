"""What a task declares of a whole SVM."""

from __future__ import annotations

from dataclasses import dataclass

from ..._ansible.arguments import ArgumentSpec
from ..._core.record import Record
from .. import group, policy
from ..buckets import wanted as bucket
from ..users import wanted as user
from .entries import parse_entries

SPEC = ArgumentSpec(
    {
        **{kind: {"type": "list", "elements": "raw"} for kind in ("policies", "users", "groups", "buckets")},
        **{purge: {"type": "bool", "default": False} for purge in ("purge", "purge_groups", "purge_policies")},
        "keep": {"type": "list", "elements": "str", "default": []},
        "concurrency": {"type": "int", "default": 4},
    },
    entries={"policies": policy.SPEC, "users": user.SPEC, "groups": group.SPEC, "buckets": bucket.SPEC},
)


@dataclass(frozen=True)
class Declaration:
    """Each kind's entries, by the label that names each in a message."""

    policies: dict[str, Record]
    users: dict[str, user.Wanted]
    groups: dict[str, Record]
    buckets: dict[str, Record]

    @property
    def is_empty(self) -> bool:
        return not (self.policies or self.users or self.groups or self.buckets)


def parse(params: Record) -> Declaration:
    return Declaration(
        parse_entries("policies", params["policies"] or [], policy.parse),
        parse_entries("users", params["users"] or [], user.parse),
        parse_entries("groups", params["groups"] or [], group.parse),
        parse_entries("buckets", params["buckets"] or [], bucket.parse),
    )
