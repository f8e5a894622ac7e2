import base64
import json

from .collection import FLAG, STRING, TIME, Collection, invalid, labels_in, text

_PARTS = {
    "generic": set(),
    "passwordHash": {"cleartext", "change"},
    "apikey": {"apikey"},
    "kubeconfig": {"base64"},
    "certificate": {"certificate"},
    "privkey": {"privkey"},
    "s3": {"accessKey", "accessSecret"},
}
_BASE64 = {"type": "string", "pattern": "^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$"}
_POST = {
    "name": text(1, 127),
    "keyType": {"enum": list(_PARTS)},
    "keyStore": {"type": "object", "minProperties": 1, "additionalProperties": _BASE64},
    "valid": FLAG,
    "validFromTimestamp": TIME,
    "validUntilTimestamp": TIME,
}


class Credentials(Collection):
    kind, versions = "credential", ("1.0", "1.1")
    methods, parameters = ("GET", "POST", "PUT", "DELETE"), ("continue", "filter", "include", "limit", "orderBy")

    def __init__(self):
        super().__init__()
        self._secrets = {}
        self.takes_read_only_labels_back = True

    def secret(self, item_id):
        return self._secrets[item_id]

    def add(self, name, secret, labels=(), **fields):
        item = self.store({"name": name, "valid": "true", **fields}, labels)
        self._secrets[item["id"]] = secret
        return item

    def create(self, request):
        body = self.body_of(request, _POST, "name", "keyStore")
        secret = _decoded(body.pop("keyStore"), body.get("keyType"))
        return self.add(secret=secret, labels=labels_in(request.body), **body)

    def replace(self, request, item):
        body = self.body_of(request, {**_POST, "id": STRING}, "name", "keyStore")
        read_only = [label for label in labels_in(request.body) if "/read-only/" in label["name"]]
        if read_only and not self.takes_read_only_labels_back:
            raise invalid("metadata.labels", "read-only labels cannot be set")
        if item.get("keyType") == "passwordHash" and body["name"] != item["name"]:
            raise invalid("name", "cannot be changed")
        if "keyType" in item and body.get("keyType", item["keyType"]) != item["keyType"]:
            raise invalid("keyType", "cannot be changed")
        self._secrets[item["id"]] = _decoded(body.pop("keyStore"), body.get("keyType", item.get("keyType")))
        for name in ("validFromTimestamp", "validUntilTimestamp"):
            item.pop(name, None)
        item.update({"valid": "true", **body})


def _decoded(key_store, key_type):
    if missing := _PARTS[key_type or "generic"] - key_store.keys():
        raise invalid("keyStore", f"lacks {sorted(missing)}")
    secret = {part: base64.b64decode(value).decode() for part, value in key_store.items()}
    if key_type == "kubeconfig" and not (len(secret) == 1 and _has_one_cluster(secret["base64"])):
        raise invalid("keyStore", "must be one kubeconfig in JSON, with one cluster")
    if key_type in ("certificate", "privkey") and "-----BEGIN" not in secret[key_type]:
        raise invalid("keyStore", "is not PEM")
    if key_type == "passwordHash" and secret["change"] not in ("true", "false"):
        raise invalid("keyStore", "change is true or false")
    return secret


def _has_one_cluster(kubeconfig):
    try:
        return len(json.loads(kubeconfig)["clusters"]) == 1
    except (ValueError, KeyError, TypeError):
        return False
