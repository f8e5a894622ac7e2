"""What the secret parts of each type of credential must be. No message here quotes one."""

from __future__ import annotations

import json
from collections.abc import Mapping

from .._core.errors import Failure

_PARTS_BY_TYPE = {
    "generic": (),
    "passwordHash": ("cleartext", "change"),
    "apikey": ("apikey",),
    "kubeconfig": ("base64",),
    "certificate": ("certificate",),
    "privkey": ("privkey",),
    "s3": ("accessKey", "accessSecret"),
}
KEY_TYPES = list(_PARTS_BY_TYPE)


def check_key_store(key_type: str, key_store: Mapping[str, str]) -> None:
    if missing := [part for part in _PARTS_BY_TYPE.get(key_type, ()) if part not in key_store]:
        raise Failure(f"key_store of a credential of type {key_type} needs {' and '.join(missing)}.")
    if key_type == "kubeconfig":
        _check_kubeconfig(key_store)
    if key_type in ("certificate", "privkey") and "-----BEGIN" not in key_store[key_type]:
        raise Failure(f"key_store.{key_type} must be PEM text, as it stands in the file and not encoded again.")
    if key_type == "passwordHash" and key_store["change"] not in ("true", "false"):
        raise Failure("key_store.change must be one of the two booleans, in lower case and in quotes.")


def _check_kubeconfig(key_store: Mapping[str, str]) -> None:
    if len(key_store) > 1:
        raise Failure("key_store of a credential of type kubeconfig may have the part base64 only.")
    try:
        clusters = len(json.loads(key_store["base64"])["clusters"])
    except (ValueError, KeyError, TypeError):
        raise Failure(
            "key_store.base64 must be a kubeconfig in JSON, not in YAML and not encoded. "
            "kubectl config view --minify --flatten -o json writes one."
        ) from None
    if clusters != 1:
        raise Failure(f"The kubeconfig describes {clusters} clusters, and Astra takes one. Use kubectl's --minify.")
