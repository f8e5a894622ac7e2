"""Builds the TLS context from the task's options."""

from __future__ import annotations

import os
import ssl
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from .._core.errors import Failure
from .._core.files import decode, explained, is_wide
from .certificates import certificates_in


@dataclass(frozen=True)
class Tls:
    verify: bool = True
    ca_path: str | None = None
    certificate: str | None = None
    key: str | None = None
    # The name to look for in the certificate, where that is not the host of the URL.
    server_name: str | None = None

    def context(self) -> ssl.SSLContext:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.minimum_version = ssl.TLSVersion.TLSv1_2
        if not self.verify:
            context.check_hostname = False
            context.verify_mode = ssl.CERT_NONE
        elif self.ca_path:
            _trust(context, self.ca_path)
        else:
            context.load_default_certs()
            # It is how netapp.ontap's users name their CA. Here it adds to the system's store, and replaces nothing.
            if bundle := os.environ.get("REQUESTS_CA_BUNDLE"):
                with suppress(Failure):
                    _trust(context, bundle)
        if self.certificate:
            _identify(context, self.certificate, self.key)
        return context


def _trust(context: ssl.SSLContext, path: str) -> None:
    if os.path.isdir(path):
        context.load_verify_locations(capath=path)
        return
    with explained(f"read ca_path {path}"):
        data = Path(path).read_bytes()
    try:
        context.load_verify_locations(cadata=b"".join(certificates_in(data)))
    except (ssl.SSLError, ValueError):
        raise Failure(f"ca_path: {path} holds no readable certificate. Export the CA as PEM or DER.") from None


def _identify(context: ssl.SSLContext, certificate: str, key: str | None) -> None:
    for option, path in (("cert_filepath", certificate), ("key_filepath", key or certificate)):
        with explained(f"read {option} {path}"):
            if is_wide(data := Path(path).read_bytes()) and "-----BEGIN" in decode(data):
                raise Failure(f"{option}: {path} is in UTF-16. Save it as UTF-8.")
    try:
        context.load_cert_chain(certificate, key, password=lambda: b"")  # Without this, OpenSSL prompts.
    except ssl.SSLError:
        raise Failure(
            "cert_filepath and key_filepath could not be loaded. They must be a PEM certificate and its own "
            "private key, without a passphrase."
        ) from None
