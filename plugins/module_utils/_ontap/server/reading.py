"""Reading an SVM's S3 server, and showing it in the spelling of the options."""

from __future__ import annotations

from ..._core.data import Record
from ..._core.errors import Failure, NotCreatedYet
from ..rest import named
from ..rest.client import OntapClient
from ..rest.error_codes import is_forbidden
from ..rest.inventory import Inventory
from ..rest.releases import SERVER_OPTIONS
from . import lock_periods

LOCK_LIMITS = ("min_lock_retention_period", "max_lock_retention_period")

_ALWAYS = ("name", "svm", "enabled", "comment")
_SHAPE = {"name": str, "certificate?": dict, "max_key_time_to_live?": str}


def find(client: OntapClient) -> list[Record]:
    """An SVM has one at most."""
    try:
        return [_to_record(_read(client))]
    except NotCreatedYet:
        return []


def settings_in(inventory: Inventory) -> Record:
    """Empty where they are unknown."""
    return next(iter((inventory.known("server") or {}).values()), {})


def _read(client: OntapClient) -> Record:
    """A field that the release lacks is refused. Where the release is unknown, ever older ones are tried."""
    *newer, oldest = [client.release] if client.release else sorted({*SERVER_OPTIONS.values(), ()}, reverse=True)
    for release in newer:
        try:
            return client.server_fields(_fields_of(release), _SHAPE)
        except Failure as failure:
            if failure.status != 400 or is_forbidden(failure):
                raise
    return client.server_fields(_fields_of(oldest), _SHAPE)


def _fields_of(release: tuple[int, ...]) -> list[str]:
    options = [option for option, first in SERVER_OPTIONS.items() if release >= first]
    return [*_ALWAYS, *(option.replace("certificate_name", "certificate.name") for option in options)]


def _to_record(found: Record) -> Record:
    record = named.to_record({name: found[name] for name in (*_ALWAYS, *SERVER_OPTIONS) if name in found})
    record.update({limit: lock_periods.from_ontap(record[limit]) for limit in LOCK_LIMITS if limit in record})
    if name := (found.get("certificate") or {}).get("name"):
        record["certificate_name"] = name
    return record
