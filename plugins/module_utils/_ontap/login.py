"""The connection options of the ONTAP modules, and which login they choose."""

from __future__ import annotations

import base64
from functools import lru_cache

from .._ansible.arguments import ArgumentSpec
from .._ansible.connection_options import bearer, connection_of, connection_options, required
from .._core.errors import Failure
from .._core.task import Task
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

_LOGINS = (("username", "password"), ("cert_filepath", "key_filepath"), ("api_token",))

# In the controller, the items of a loop get the same client, and with it the open connection and the SVM's UUID.
shared_client = lru_cache(maxsize=64)(OntapClient)


def connect(task: Task) -> OntapClient:
    required(task, "ONTAP", "hostname")
    login = _chosen_login(task)
    if "cert_filepath" in login:
        certificate = required(task, "ONTAP", "cert_filepath")
        connection = connection_of(task, "ONTAP", None, certificate, task.params["key_filepath"])
    else:
        authorization = bearer(task, task.params["api_token"]) if "api_token" in login else _basic(task)
        connection = connection_of(task, "ONTAP", authorization)
    login_name = f"username {task.params['username']}" if "username" in login else login[0]
    return shared_client(connection, required(task, "ONTAP", "svm"), login_name)


def _chosen_login(task: Task) -> tuple[str, ...]:
    """A login in the task beats one in the environment. Two from the same place are a mistake."""
    given = [login for login in _LOGINS if any(task.params[option] for option in login)]
    chosen = [login for login in given if task.explicit.intersection(login)] or given
    if len(chosen) > 1:
        raise Failure(f"Several logins are set ({' and '.join(login[0] for login in chosen)}). Keep one of them.")
    if not chosen:
        raise Failure(
            "No login is set. Give username and password, cert_filepath with key_filepath, or api_token: in the "
            "task, in module_defaults, or as ONTAP_USERNAME, ONTAP_PASSWORD and so on in the environment."
        )
    return chosen[0]


def _basic(task: Task) -> str:
    username = required(task, "ONTAP", "username")
    required(task, "ONTAP", "password")
    # Spaces can be part of a password, but a line break is left over from a file.
    password = task.params["password"].rstrip("\r\n")
    encoded = base64.b64encode(f"{username}:{password}".encode("utf-8", "surrogateescape")).decode()
    task.secrets.update((password, encoded))
    return f"Basic {encoded}"
