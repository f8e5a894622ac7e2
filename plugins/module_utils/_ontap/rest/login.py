"""The connection options of the ONTAP modules, and which login they choose."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from functools import lru_cache

from ..._ansible.arguments import ArgumentSpec
from ..._ansible.connection_options import bearer, connection_of, connection_options, required
from ..._core.data import Task
from ..._core.errors import Failure
from .client import OntapClient

SPEC = ArgumentSpec(
    connection_options(
        "ONTAP",
        username={"type": "str", "aliases": ["user"]},
        password={"type": "str", "no_log": True, "aliases": ["pass"]},
        cert_filepath={"type": "path"},
        key_filepath={"type": "path", "no_log": False},
        http_port={"type": "int"},
        svm={"type": "str", "aliases": ["vserver"], "other_variables": ["vserver"]},
    )
)

_PASSWORD, _CERTIFICATE, _TOKEN = ("username", "password"), ("cert_filepath", "key_filepath"), ("api_token",)

shared_client = lru_cache(maxsize=64)(OntapClient)


def connect(task: Task) -> OntapClient:
    required(task, "ONTAP", "hostname")
    logins = _chosen_logins(task)
    authorization = certificate = key = None
    if _CERTIFICATE in logins:
        certificate, key = required(task, "ONTAP", "cert_filepath"), task.params["key_filepath"]
    if _TOKEN in logins:
        authorization = bearer(task, task.params["api_token"])
    if _PASSWORD in logins:
        authorization = _basic(task)
    connection = connection_of(task, "ONTAP", authorization, certificate, key)
    login_name = f"username {task.params['username']}" if _PASSWORD in logins else _named(logins)
    client = shared_client(connection, required(task, "ONTAP", "svm"), login_name)
    client.begin_task(task)
    return client


def _chosen_logins(task: Task) -> Sequence[tuple[str, ...]]:
    """A login in the task beats one in the environment. Only a token and a certificate, to which it can be bound, go
    together."""
    given = [login for login in (_PASSWORD, _CERTIFICATE, _TOKEN) if any(task.params[option] for option in login)]
    chosen = [login for login in given if task.explicit.intersection(login)] or given
    if _PASSWORD in chosen and len(chosen) > 1:
        raise Failure(f"Several logins are set ({_named(chosen)}). Keep one of them.")
    if not chosen:
        raise Failure(
            "No login is set. Give username and password, cert_filepath with key_filepath, or api_token: in the "
            "task, in module_defaults, or as ONTAP_USERNAME, ONTAP_PASSWORD and so on in the environment."
        )
    return chosen


def _named(logins: Sequence[tuple[str, ...]]) -> str:
    return " and ".join(login[0] for login in logins)


def _basic(task: Task) -> str:
    username = required(task, "ONTAP", "username")
    required(task, "ONTAP", "password")
    # Spaces can be part of a password, but a line break is left over from a file.
    password = task.params["password"].rstrip("\r\n")
    encoded = base64.b64encode(f"{username}:{password}".encode("utf-8", "surrogateescape")).decode()
    task.secrets.update((password, encoded))
    return f"Basic {encoded}"
