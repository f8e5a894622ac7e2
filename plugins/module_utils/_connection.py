"""The connection options that both products share, and their meaning."""

from __future__ import annotations

import ipaddress
import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote, urlsplit
from urllib.request import getproxies_environment, proxy_bypass_environment  # type: ignore[attr-defined]

from ansible.module_utils.errors import AnsibleFallbackNotFound

from ._errors import Failure
from ._task import Task
from ._times import parse_duration
from ._tls import Tls
from ._values import Spec, check_range


@dataclass(frozen=True)
class Connection:
    """Everything that tells two connections apart. Tasks share sockets and look-ups only where these are equal."""

    origin: str
    tls: Tls
    timeout: float
    max_retries: int
    authorization: str | None = field(repr=False)
    proxy: str | None = field(repr=False)


def connection_options(prefix: str, **own: dict[str, Any]) -> Spec:
    """The shared options and a product's own, each falling back to `<prefix>_<OPTION>`."""
    options: dict[str, dict[str, Any]] = {
        "hostname": {"type": "str"},
        "validate_certs": {"type": "bool", "default": True},
        "ca_path": {"type": "path"},
        "request_timeout": {"type": "raw", "default": 60},
        "max_retries": {"type": "int", "default": 4},
        "api_token": {"type": "str", "no_log": True},
        **own,
    }
    return {
        name: {**option, "fallback": (_from_environment, [f"{prefix}_{name.upper()}"])}
        for name, option in options.items()
    }


def _from_environment(variable: str) -> str:
    """Unlike `env_fallback`, treat an empty variable as unset: AWX injects one for each field left blank."""
    if not os.environ.get(variable):
        raise AnsibleFallbackNotFound
    return os.environ[variable]


def required(task: Task, prefix: str, option: str) -> str:
    value = (task.params[option] or "").strip()
    if not value:
        raise Failure(
            f"{option} is missing. Set it in the task or in module_defaults, or set {prefix}_{option.upper()} "
            "in the environment."
        )
    return value


def bearer(task: Task, token: str) -> str:
    token = re.sub(r"^bearer\s+", "", token.strip(), flags=re.IGNORECASE)
    task.secrets.add(token)
    if not re.fullmatch(r"[!-~]+", token):
        raise Failure("api_token has a space, line break or non-ASCII character inside it. Copy the token again.")
    return f"Bearer {token}"


def connection_of(
    task: Task, prefix: str, authorization: str | None, certificate: str | None = None, key: str | None = None
) -> Connection:
    params = task.params
    hostname = required(task, prefix, "hostname")
    _hide_password(task, hostname)
    origin = parse_origin(hostname, params.get("http_port"))
    timeout = parse_duration(params["request_timeout"], "request_timeout").total_seconds()
    check_range(timeout, "request_timeout", 0.001, 86400)
    check_range(params["max_retries"], "max_retries", 0)
    # A task that names a CA wants it checked, whatever the environment says.
    insists = "ca_path" in task.explicit and "validate_certs" not in task.explicit
    files = (os.path.abspath(path) if path else None for path in (params["ca_path"], certificate, key))
    proxy = _proxy_for(origin)
    _hide_password(task, proxy or "")
    tls = Tls(params["validate_certs"] or insists, *files)
    return Connection(origin, tls, timeout, params["max_retries"], authorization, proxy)


def _hide_password(task: Task, url: str) -> None:
    if match := re.match(r"(?:\w+://)?[^:/]*:(.+)@", url):
        task.secrets.update((match[1], unquote(match[1])))


def parse_origin(hostname: str, http_port: int | None = None) -> str:
    """`https://host[:port]` from any accepted spelling."""
    scheme, separator, address = hostname.strip().rpartition("://")
    if separator and scheme.lower() != "https":
        raise Failure("hostname must use https://. Over http:// the login would travel unencrypted.")
    if "@" in address:
        raise Failure("hostname must not hold a login. Give the login in its own options.")
    with suppress(ValueError):
        address = f"[{ipaddress.IPv6Address(address)}]"
    match = re.fullmatch(r"([\w.-]+|\[[0-9a-f:.]+\])(?::([0-9]{1,5}))?/*", address.lower())
    if not match:
        raise Failure(
            f"hostname: {hostname!r} is not an address. Write host, host:port, an IPv6 address, "
            "or https://host:port without a path."
        )
    ports = {int(port) for port in (match[2], http_port) if port is not None}
    if len(ports) > 1:
        raise Failure(f"hostname names port {match[2]}, but http_port is {http_port}. Give the port once.")
    port = ports.pop() if ports else 443
    check_range(port, "The port", 1, 65535)
    return f"https://{match[1]}" if port == 443 else f"https://{match[1]}:{port}"


def _proxy_for(origin: str) -> str | None:
    proxies = getproxies_environment()
    proxy = proxies.get("https") or proxies.get("all")
    url = urlsplit(origin)
    host = url.hostname or ""
    if not proxy or any(proxy_bypass_environment(name, proxies) for name in (url.netloc, host)):
        return None
    for entry in proxies.get("no", "").split(","):
        with suppress(ValueError):  # The standard library knows names in no_proxy, but not networks.
            if ipaddress.ip_address(host) in ipaddress.ip_network(entry.strip(), strict=False):
                return None
    return proxy if "://" in proxy else f"http://{proxy}"
