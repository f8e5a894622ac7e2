"""What a bucket's statements have beyond those of a group's policy: principals, conditions, and limits."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ..._core.data import Record
from ..._core.errors import Failure, located
from ..rest import named
from ..statements import conditions, statements

OPTIONS: dict[str, Record] = {
    **statements.OPTIONS,
    "resources": {"type": "list", "elements": "str"},
    "principals": {"type": "list", "elements": "str"},
    "conditions": {"type": "list", "elements": "dict", "options": conditions.OPTIONS},
}
SHAPE = {**statements.SHAPE, "principals?": [str], "conditions?": [conditions.SHAPE]}
ANONYMOUS = "*"

_MOST = 10
_RESOURCE = re.compile(r"(?:[0-9A-Za-z_+,;:=.&@?()'*!$/-]|\$\{aws:username\})+")


def normalised(statement: Record, bucket: str) -> Record:
    """ONTAP turns `*`, and no resources at all, into the bucket and its objects."""
    resources = set(statement.get("resources") or ["*"])
    if "*" in resources:
        resources = resources - {"*"} | {bucket, f"{bucket}/*"}
    return {
        **statements.normalised({**statement, "resources": resources}),
        "principals": sorted(set(statement.get("principals") or ())),
        "conditions": conditions.normalised(statement.get("conditions")),
    }


def parse(declared: Sequence[Record], bucket: str) -> list[Record]:
    parsed = [normalised(statement, bucket) for statement in declared]
    for index, statement in enumerate(parsed):
        with located(f"statements[{index}]"):
            for condition in statement["conditions"]:
                conditions.check_declared(condition)
    return parsed


def check_new(bucket: str, written: Sequence[Record], held: Sequence[Record]) -> tuple[str, ...]:
    """Fail for what ONTAP would refuse, and return warnings about access that may be wider than meant."""
    if len(written) > _MOST:
        raise Failure(
            f"policy has {len(written)} statements, and ONTAP takes {_MOST}. Move some into groups' policies."
        )
    warnings = list(statements.check_new(written, held))
    for index, statement in enumerate(written):
        if statement not in held:
            with located(f"statements[{index}]"):
                _check(statement)
            warnings += _wide_access(bucket, statement, held)
    return tuple(warnings)


def _check(statement: Record) -> None:
    for field in ("principals", "resources"):
        if len(statement[field]) > _MOST:
            raise Failure(f"{field} has {len(statement[field])} entries, and ONTAP takes {_MOST}.")
    for resource in statement["resources"]:
        if not _RESOURCE.fullmatch(resource):
            raise Failure(f"The resource {resource!r} has a character that ONTAP refuses. Put ? or * in its place.")
    for principal in statement["principals"]:
        kind, name = principal_of(principal)
        if kind in ("user", "group") and not named.is_name(name):
            raise Failure(f"{principal!r} is not a principal. Write a user's name, group/NAME, nasgroup/NAME or *.")
    for condition in statement["conditions"]:
        conditions.check(condition)


def principal_of(text: str) -> tuple[str, str]:
    """Its kind (user, group, nasgroup or anonymous) and its name."""
    if text == ANONYMOUS:
        return "anonymous", text
    kind, slash, name = text.partition("/")
    return (kind, name) if slash and kind in ("group", "nasgroup") else ("user", text)


def statements_of(bucket: Record | None) -> list[Record]:
    return bucket["policy"]["statements"] if bucket else []


def named_in(bucket: Record | None) -> list[tuple[str, str]]:
    """The kind and name of each user and group that its statements name."""
    principals = {principal_of(text) for statement in statements_of(bucket) for text in statement["principals"]}
    return sorted((kind, name) for kind, name in principals if kind in ("user", "group"))


def _wide_access(bucket: str, statement: Record, held: Sequence[Record]) -> Iterator[str]:
    if statement["effect"] != "allow":
        return
    if ANONYMOUS in statement["principals"]:
        yield f"A statement of bucket {bucket} allows the principal *, which means anonymous access, without any key."
    if not statement["principals"]:
        yield f"A statement of bucket {bucket} allows without principals, which means every user of the SVM."
    if not statement["conditions"]:
        alike = (one for one in held if (one["effect"], one["principals"]) == ("allow", statement["principals"]))
        if any(one["conditions"] for one in alike):
            yield f"A statement of bucket {bucket} allows without conditions, where these principals had some."
