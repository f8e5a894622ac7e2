import base64
from datetime import UTC, datetime

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

from .collection import FLAG, STRING, Collection, invalid, labels_in, stamp

_POST = {
    "cert": STRING,
    "certUse": {"enum": ["rootCA", "intermediateCA"]},
    "isSelfSigned": FLAG,
    "trustStateDesired": {"enum": ["trusted", "untrusted"]},
}


class Certificates(Collection):
    kind, versions = "certificate", ("1.0", "1.1")
    methods, parameters = ("GET", "POST", "PUT", "DELETE"), ("continue", "filter", "include", "limit", "orderBy")

    def add(self, pem, labels=(), **fields):
        item = self.store({"certUse": "rootCA", "trustStateDesired": "trusted", "trustStateTransitions": []}, labels)
        _update(item, {"cert": base64.b64encode(pem).decode(), **fields})
        return item

    def create(self, request):
        body = self.body_of(request, _POST, "cert")
        _parsed(body["cert"])
        return self.add(b"", labels_in(request.body), **body)

    def replace(self, request, item):
        _update(item, self.body_of(request, {**_POST, "id": STRING}))

    def has_trusted(self):
        return any(item["trustState"] == "trusted" for item in self.all())


def _parsed(encoded):
    try:
        return x509.load_pem_x509_certificate(base64.b64decode(encoded))
    except ValueError:
        raise invalid("cert", "is not a PEM certificate") from None


def _update(item, body):
    if "cert" in body:
        certificate = _parsed(body["cert"])
        # It comes back as the same certificate, but not byte for byte.
        text = certificate.public_bytes(Encoding.PEM).replace(b"\n", b"\r\n")
        body = {"isSelfSigned": "false", **body, "cert": base64.b64encode(text).decode()}
        item.update(cn=certificate.subject.rfc4514_string(), expiryTimestamp=stamp(certificate.not_valid_after_utc))
    item.update(body)
    has_expired = datetime.fromisoformat(item["expiryTimestamp"]) < datetime.now(UTC)
    item.update(trustState="expired" if has_expired else item["trustStateDesired"], trustStateDetails=[])
