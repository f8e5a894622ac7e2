"""What it means when an exchange breaks: its cause, the advice, and whether a write may have landed."""

from __future__ import annotations

import re
import ssl
from contextlib import suppress

from .._core.errors import Failure, InDoubt, Overdue, Unavailable
from .connection import Connection

with suppress(ImportError):  # The module adapter reports a missing library.
    from requests import exceptions as requests_errors
    from urllib3 import exceptions as urllib3_errors

_CA_REMEDY = (
    "Set ca_path to the CA that signed it, or to the certificate itself if it is self-signed. "
    "validate_certs: false turns the check off."
)
_NAME_REMEDY = "Use a hostname that it lists, or set tls_server_name to the name in the certificate."


def network_error_types() -> tuple[type[Exception], ...]:
    """requests wraps what breaks before a reply's body, and urllib3 raises what breaks within it."""
    return (requests_errors.RequestException, urllib3_errors.HTTPError, TimeoutError)


def explain_network_error(
    error: Exception, tried: str, is_write: bool, connection: Connection, product: str
) -> Failure:
    causes = _causes(error)
    detail = re.sub(r"^(<.*?>|\w+\(host=.*?\)): ", "", str(causes[-1]))

    def caused_by(*kinds: type[Exception]) -> bool:
        return any(isinstance(cause, kinds) for cause in causes)

    if advice := _tls_advice(causes[-1], detail):
        return Failure(f"{tried} failed: {advice}")
    if caused_by(urllib3_errors.LocationValueError, requests_errors.InvalidURL):
        return Failure(f"{tried} failed: {detail}. Check hostname.")
    route = "https_proxy and no_proxy" if connection.proxy else "the network"
    if caused_by(urllib3_errors.ConnectTimeoutError):  # Also a refused connection or an unknown name.
        return Unavailable(f"{tried} failed: could not connect ({detail}). Check hostname, its port, and {route}.")
    if caused_by(urllib3_errors.TimeoutError, TimeoutError):
        return (Overdue if is_write else Unavailable)(
            f"{tried} timed out after {connection.timeout:g} seconds. Check {product}'s load, or raise request_timeout."
        )
    hint = " A server that rejects the client certificate can do this." if connection.tls.certificate else ""
    return (InDoubt if is_write else Unavailable)(
        f"{tried} failed: the connection broke ({detail}). Check {product} and {route}.{hint}"
    )


def _causes(error: Exception) -> list[Exception]:
    """The error and those that it wraps, the innermost last."""
    wrapped = (getattr(error, "reason", None), *error.args)
    inner = next((one for one in wrapped if isinstance(one, Exception)), None)
    return [error, *_causes(inner)] if inner else [error]


def _tls_advice(cause: Exception, detail: str) -> str | None:
    # urllib3 1.26 has a CertificateError of its own.
    if isinstance(cause, ssl.CertificateError) or type(cause).__name__ == "CertificateError":
        remedy = _NAME_REMEDY if re.search("mismatch|n.t match", detail) else _CA_REMEDY
        return f"the server's certificate could not be verified ({detail}). {remedy}"
    if not isinstance(cause, ssl.SSLError):
        return None
    if re.search("ALERT.*(CERTIFICATE|UNKNOWN_CA|DECRYPT|DENIED)", detail):
        return (
            f"the server rejected the client certificate ({detail}). Check cert_filepath and key_filepath, and that "
            "the server has the certificate's CA installed as a client CA."
        )
    if re.search("HANDSHAKE_FAILURE|CIPHER|INSUFFICIENT_SECURITY|KEY_TOO_SMALL", detail):
        return (
            f"the TLS handshake was refused ({detail}). There may be no shared cipher: Python wants ECDHE, or DHE "
            "with 2048 bits, so enable such a cipher suite on the server. Or the server wants a client certificate."
        )
    if re.search("PROTOCOL_VERSION|UNSUPPORTED_PROTOCOL", detail):
        return f"the server offers no TLS 1.2 or later ({detail}). Enable that on the server."
    if re.search("WRONG_VERSION|UNKNOWN_PROTOCOL|RECORD_LAYER_FAILURE", detail):
        return f"the server does not speak TLS ({detail}). Check the port."
    return None
