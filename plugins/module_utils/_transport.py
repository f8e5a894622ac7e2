"""HTTPS to one host: retries, limits, and telling a refused write from one in doubt."""

from __future__ import annotations

import itertools
import json
import re
import ssl
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar
from urllib.parse import quote, unquote, urlencode

from . import _clock, _json
from ._connection import Connection
from ._errors import BadReply, Failure, InDoubt, Overdue, Unavailable
from ._json import Record

with suppress(ImportError):  # The module adapter reports a missing library.
    import urllib3
    from urllib3 import exceptions

T = TypeVar("T")

MAX_CONNECTIONS = 32
MAX_RETRY_AFTER = 15.0
_CHUNK = 256 * 1024
_NOT_THE_API = "Check that hostname names the API itself, and that no proxy or login page stands in between."


class Request(NamedTuple):
    method: str
    # Segments, so that no value can add to the path or leave it.
    path: Sequence[str]
    query: Mapping[str, Any] = {}
    body: Record | None = None
    headers: Mapping[str, str] = {}

    @property
    def url_path(self) -> str:
        if any(segment in ("", ".", "..") for segment in self.path):
            raise Failure("A name or id that is empty, '.' or '..' cannot be used: it would change the URL.")
        return "".join(f"/{quote(segment, safe='')}" for segment in self.path)


class Reply(NamedTuple):
    body: Any
    etag: str | None


class Transport(ABC):
    """The base of both clients. Redirects are never followed, so the login reaches one host only."""

    product: str

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._pool = _open_pool(connection)

    @abstractmethod
    def explain(self, tried: str, status: int, body: Any) -> Failure | None:
        """The failure for one of the API's own error replies, or None if `body` is not one."""

    def call(self, request: Request, shape: Any = None) -> Reply:
        """Send a request. Without a `shape`, the reply is empty or any JSON object, but not a proxy's page."""

        def consume(response: urllib3.BaseHTTPResponse) -> Reply:
            data, body = self._read(response), None
            if shape is not None or data.strip():
                body = _json.parse(data)
                _json.check_shape(body, shape or dict)
            return Reply(body, response.headers.get("ETag"))

        return self._exchange(request, consume)

    def stream(self, request: Request, consume: Callable[[Iterator[bytes]], T]) -> T:
        """Hand a reply of any size to `consume`, from its start at each try."""
        return self._exchange(request, lambda response: consume(response.stream(_CHUNK, decode_content=False)))

    def _exchange(self, request: Request, consume: Callable[[urllib3.BaseHTTPResponse], T]) -> T:
        attempts = itertools.count()
        while True:
            try:
                return self._attempt(request, consume)
            except Unavailable as failure:
                attempt = next(attempts)
                if attempt >= self.connection.max_retries:
                    failure.msg += f" Tried {attempt + 1} times (see max_retries)." if attempt else ""
                    raise
                _clock.back_off(attempt, failure.retry_after)

    def _attempt(self, request: Request, consume: Callable[[urllib3.BaseHTTPResponse], T]) -> T:
        url = self.connection.origin + request.url_path
        tried, writes = f"{request.method} {url}", request.method != "GET"
        headers = {"User-Agent": "storageops.netapp", **request.headers}
        if self.connection.authorization:
            headers["Authorization"] = self.connection.authorization
        try:
            response = self._pool.request(
                request.method,
                f"{url}?{urlencode(request.query, quote_via=quote)}" if request.query else url,
                body=None if request.body is None else json.dumps(request.body).encode(),
                headers=headers,
                retries=False,
                redirect=False,
                preload_content=False,
                enforce_content_length=True,
            )
            try:
                if not 200 <= response.status < 300:
                    raise self._refusal(tried, writes, response)
                return consume(response)
            except ValueError as error:
                kind = InDoubt if writes else BadReply
                raise kind(f"{tried} was answered with {error}. {_NOT_THE_API}", status=response.status) from None
            finally:
                response.close()
                response.release_conn()
        except (exceptions.HTTPError, TimeoutError) as error:
            raise self._breakdown(tried, writes, error) from None

    def _read(self, response: urllib3.BaseHTTPResponse) -> bytes:
        deadline = time.monotonic() + self.connection.timeout
        read = getattr(response, "read1", response.read)  # Only read1 (urllib3 2.2) returns from a slow trickle.
        data = bytearray()
        while chunk := read(_CHUNK, decode_content=False):
            data += chunk
            if len(data) > _json.MAX_BYTES:
                raise ValueError(f"a reply larger than the limit of {_json.MAX_BYTES >> 20} MiB")
            if time.monotonic() > deadline:
                raise TimeoutError
        return bytes(data)

    def _refusal(self, tried: str, writes: bool, response: urllib3.BaseHTTPResponse) -> Failure:
        status, data, failure = response.status, b"", None
        try:
            data = self._read(response)
            failure = self.explain(tried, status, _json.parse(data))
        except (ValueError, exceptions.HTTPError, TimeoutError) as error:
            # Only a 404 needs its body to be understood. A 401 with a broken body must not be sent again.
            if status == 404 and not isinstance(error, ValueError):
                raise
        failure = failure or self._foreign_refusal(tried, response, data)
        if status == 429 or (status in (502, 503, 504) and not writes):
            failure = Unavailable(failure.msg, **failure.fields)
        elif status >= 500 and writes and not isinstance(failure, Unavailable):
            # Gateways answer 502, 503 and 504 also for a request that they have passed on.
            failure = (Overdue if status == 504 else InDoubt)(failure.msg, **failure.fields)
        with suppress(exceptions.InvalidHeader, ValueError, OverflowError):
            asked = urllib3.Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
            failure.retry_after = min(asked, MAX_RETRY_AFTER)
        return failure

    def _foreign_refusal(self, tried: str, response: urllib3.BaseHTTPResponse, data: bytes) -> Failure:
        status = response.status
        if status in (401, 403):
            return Failure(f"{tried} failed with HTTP {status}. {self.advice(status)}", status=status)
        if 300 <= status < 400:
            target = response.headers.get("Location", "").partition("?")[0]
            said = f"a redirect to {target!r}, which is not followed, to keep the login safe"
        elif title := re.search(rb"<title>([^<]{1,200})</title>", data, re.IGNORECASE):
            said = f"an HTML page titled {title[1].decode(errors='replace').strip()!r}"
        else:
            said = f"a reply that is not {self.product}'s"
        advice = self.advice(status) if status == 429 or status >= 500 else _NOT_THE_API
        return BadReply(f"{tried} failed with HTTP {status} and {said}. {advice}", status=status)

    def advice(self, status: int) -> str:
        """What to do about a status. Clients add what they know of their product."""
        if status == 429 or status >= 500:
            return f"{self.product} is busy or unwell: check it, and run the task again later."
        return "Correct what the server names, and run the task again."

    def _breakdown(self, tried: str, writes: bool, error: Exception) -> Failure:
        cause = next((arg for arg in error.args if isinstance(arg, Exception)), error)
        detail = re.sub(r"^(<.*?>|\w+\(host=.*?\)): ", "", str(cause))
        if isinstance(cause, ssl.CertificateError) or type(cause).__name__ == "CertificateError":  # urllib3 1.26's
            return Failure(
                f"{tried} failed: the server's certificate could not be verified ({detail}). Set ca_path to the "
                "CA that signed it (or to the certificate itself, if it is self-signed), and use a hostname that "
                "it lists. validate_certs: false turns the check off."
            )
        if isinstance(cause, ssl.SSLError) and re.search("ALERT.*(CERTIFICATE|UNKNOWN_CA|DECRYPT|DENIED)", detail):
            return Failure(
                f"{tried} failed: the server rejected the client certificate ({detail}). Check cert_filepath and "
                "key_filepath, and that the server has the certificate's CA installed as a client CA."
            )
        if isinstance(cause, ssl.SSLError) and re.search("WRONG_VERSION|PROTOCOL|HANDSHAKE_FAILURE", detail):
            return Failure(f"{tried} failed: no TLS 1.2 or later could be agreed ({detail}). Check the port.")
        if isinstance(error, exceptions.LocationValueError):
            return Failure(f"{tried} failed: {detail}. Check hostname.")
        route = "https_proxy and no_proxy" if self.connection.proxy else "the network"
        if isinstance(error, exceptions.ConnectTimeoutError):  # Also a refused connection or an unknown name.
            return Unavailable(f"{tried} failed: could not connect ({detail}). Check hostname, its port, and {route}.")
        if isinstance(error, (exceptions.TimeoutError, TimeoutError)):
            return (Overdue if writes else Unavailable)(
                f"{tried} timed out after {self.connection.timeout:g} seconds. Check {self.product}'s load, "
                "or raise request_timeout."
            )
        hint = " A server that rejects the client certificate can do this." if self.connection.tls.certificate else ""
        return (InDoubt if writes else Unavailable)(
            f"{tried} failed: the connection broke ({detail}). Check {self.product} and {route}.{hint}"
        )


def _open_pool(connection: Connection) -> urllib3.PoolManager:
    if not connection.tls.verify:
        urllib3.disable_warnings(exceptions.InsecureRequestWarning)
    context = connection.tls.context()
    if urllib3.__version__.startswith("1."):
        context.check_hostname = False  # It then matches the name itself, and otherwise fails on an IP address.
    options: dict[str, Any] = {
        "ssl_context": context,
        "cert_reqs": "CERT_REQUIRED" if connection.tls.verify else "CERT_NONE",
        "timeout": connection.timeout,
        "maxsize": MAX_CONNECTIONS,
    }
    if not connection.proxy:
        return urllib3.PoolManager(**options)
    try:
        proxy = urllib3.util.parse_url(connection.proxy)
        login = urllib3.make_headers(proxy_basic_auth=unquote(proxy.auth)) if proxy.auth else None
        return urllib3.ProxyManager(proxy._replace(auth=None).url, proxy_headers=login, **options)
    except (exceptions.HTTPError, ValueError):
        raise Failure("The proxy in https_proxy or all_proxy must be an http:// or https:// URL.") from None
