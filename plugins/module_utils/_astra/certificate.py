"""Certificates that Astra trusts. They have no name, so one is known by its SHA-256 fingerprint."""

from __future__ import annotations

import base64
import hashlib
import ssl
from dataclasses import dataclass, field
from pathlib import Path

from .._core.errors import Failure
from .._core.files import decode, explained
from .._core.reconcile import Plan, Resource
from .._core.record import Record
from .._core.request import Request
from .._http.certificates import certificates_in, is_self_signed
from . import records
from .client import AstraClient, Collection, Stored, check_id

CERTIFICATES = Collection("certificate", "1.1", {"cert": str}, "continue")


@dataclass(frozen=True)
class Wanted:
    state: str = "present"
    # In DER. Nothing else of the input is kept, so nothing else can be sent.
    certificate: bytes | None = None
    cert_use: str | None = None
    trusted: bool | None = None
    labels: records.LabelChanges = field(default_factory=dict)


def parse(params: Record) -> Wanted:
    check_id(params["id"])
    certificate = None
    if params["path"]:
        certificate = _the_one_in(_read(Path(params["path"])), f"path: {params['path']}")
    elif params["content"]:
        certificate = _the_one_in([params["content"].encode("utf-8", "surrogateescape")], "content")
    labels = records.parse_labels(params["labels"])
    return Wanted(params["state"], certificate, params["cert_use"], params["trusted"], labels)


def _read(path: Path) -> list[bytes]:
    with explained(f"read path {path}"):
        files = sorted(file for file in path.iterdir() if file.is_file()) if path.is_dir() else [path]
        return [file.read_bytes() for file in files]


def _the_one_in(files: list[bytes], where: str) -> bytes:
    if any("PRIVATE KEY" in decode(data) for data in files):
        raise Failure(f"{where} holds a private key, which is never sent. Give the certificate alone.")
    try:
        found = {certificate for data in files for certificate in certificates_in(data)}
    except ValueError:
        raise Failure(f"{where} is not a certificate. Export it as PEM or DER, without its key.") from None
    if len(found) != 1:
        raise Failure(f"{where} holds {len(found)} certificates. Give each one a task of its own.")
    return found.pop()


def _held_certificate(item: Record) -> bytes | None:
    """Astra may not return the text byte for byte."""
    try:
        return certificates_in(base64.b64decode(item["cert"]))[0]
    except ValueError:
        return None


def to_record(item: Record) -> Record:
    certificate = _held_certificate(item)
    left_out = ("cert", "trustStateTransitions")
    return {
        **records.to_record({name: value for name, value in item.items() if name not in left_out}),
        "content": certificate and ssl.DER_cert_to_PEM_cert(certificate),
        "fingerprint": certificate and hashlib.sha256(certificate).hexdigest(),
        "trusted": _desired_trust(item) == "trusted",
    }


def _desired_trust(item: Record) -> str:
    return item.get("trustStateDesired") or ("untrusted" if item.get("trustState") == "untrusted" else "trusted")


def plan(wanted: Wanted, stored: Stored) -> Plan:
    item = stored.item or {}
    if wanted.state == "absent":
        return Plan(None, CERTIFICATES.write("DELETE", item["id"]) if item else None)
    held = {"certUse": item.get("certUse", "rootCA"), "trustStateDesired": _desired_trust(item)}
    body = {**held, **_asked_fields(wanted)}
    if wanted.certificate and not (item and wanted.certificate == _held_certificate(item)):
        body["cert"] = base64.b64encode(ssl.DER_cert_to_PEM_cert(wanted.certificate).encode()).decode()
        body["isSelfSigned"] = str(is_self_signed(wanted.certificate)).lower()  # Left out, it would become false.
    if body == held and not records.labels_differ(item, wanted.labels):
        return Plan(to_record(item))
    after = records.relabelled({**item, **body}, wanted.labels)
    if "cert" in body or item.get("trustState") != "expired":
        after["trustState"] = body["trustStateDesired"]
    body["metadata"] = records.merged_metadata(item, wanted.labels)
    return Plan(to_record(after), CERTIFICATES.write("PUT" if item else "POST", item.get("id"), body, stored.etag))


def _asked_fields(wanted: Wanted) -> Record:
    fields = {"certUse": wanted.cert_use} if wanted.cert_use else {}
    if wanted.trusted is not None:
        fields["trustStateDesired"] = "trusted" if wanted.trusted else "untrusted"
    return fields


class Certificate(Resource[Stored]):
    kind = "certificate"

    def __init__(self, client: AstraClient, wanted: Wanted, certificate_id: str | None) -> None:
        self.client, self.wanted, self.certificate_id = client, wanted, certificate_id

    def read(self) -> Stored:
        if self.certificate_id is not None:
            return self.client.find(CERTIFICATES, self.certificate_id, must_exist=self.wanted.state != "absent")
        listed = self.client.listing(CERTIFICATES)
        same = [item for item in listed if _held_certificate(item) == self.wanted.certificate]
        return self.client.the_only(CERTIFICATES, same, "have this fingerprint")

    def name_in(self, record: Record) -> str:
        return record.get("cn") or record["fingerprint"]

    def to_record(self, current: Stored) -> Record | None:
        return current.item and to_record(current.item)

    def plan(self, current: Stored) -> Plan:
        return plan(self.wanted, current)

    def send(self, write: Request, current: Stored) -> None:
        if created := self.client.send(CERTIFICATES, write):
            self.certificate_id = created["id"]
