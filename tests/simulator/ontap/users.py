import re
from datetime import timedelta

from .rest import Endpoint, check_known, error

_EXPIRY, _SUPPLIED, _TWO_KEYS = (9, 14, 1), (9, 16, 1), (9, 19, 1)
_LIFETIME = re.compile(r"P(?:(\d+)W|(?:(\d+)D)?(?:T(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?)")


def _lifetime(text):
    match = _LIFETIME.fullmatch(str(text))
    if not match or not any(match.groups()):
        raise error(400, 262247, f'Invalid value "{text}".', "key_time_to_live")
    return timedelta(**dict(zip(("weeks", "days", "hours", "minutes", "seconds"), map(int, match.groups("0")))))


class Users(Endpoint):
    collection, longest_name = "users", 64

    def _since(self, release, *names):
        return names if self.release >= release else ()

    @property
    def patch_parameters(self):
        return ("regenerate_keys", *self._since(_EXPIRY, "delete_keys"))

    def readable(self):
        expiry = self._since(_EXPIRY, "key_time_to_live", "key_expiry_time")
        return {"name", "comment", "svm", "access_key", *expiry, *self._since(_TWO_KEYS, "keys")}

    def _writable(self):
        supplied = self._since(_SUPPLIED, "access_key", "secret_key")
        return {"comment", *self._since(_EXPIRY, "key_time_to_live"), *supplied}

    def record(self, held):
        keys = [
            {name: value for name, value in key.items() if name != "secret_key"}
            for _id, key in sorted(held["keys"].items())
        ]
        record = {"name": held["name"], "comment": held["comment"], "keys": keys}
        for name, value in held["keys"].get(1, {}).items():
            record[name if name.endswith("_key") else f"key_{name}"] = value
        readable = self.readable()
        return {name: value for name, value in record.items() if name in readable}

    def create(self, body):
        check_known(body, {"name", *self._writable()})
        key = self.svm.add_user(body["name"], body.get("comment", ""), **self._key_options(body))
        return _issued(body["name"], key)

    def update(self, held, request):
        body = request.body
        check_known(body, {*self._writable(), *self._since(_TWO_KEYS, "key_id")})
        regenerate, delete = (
            request.query.get(name, "").lower() == "true" for name in ("regenerate_keys", "delete_keys")
        )
        options, key_id = self._key_options(body), int(body.get("key_id", 1))
        if (regenerate and delete) or (options and not regenerate) or key_id not in (1, 2):
            raise error(400, 262247, "These key options do not go together.")
        held["comment"] = body.get("comment", held["comment"])
        if delete:
            held["keys"].pop(key_id, None)
        return _issued(held["name"], self.svm.make_key(held["name"], key_id, **options)) if regenerate else None

    def _key_options(self, body):
        options = {name: body[name] for name in ("access_key", "secret_key") if name in body}
        if options and [len(value) for value in options.values()] != [20, 40]:
            raise error(400, 92406082, "Give an access key of 20 characters and a secret key of 40.")
        if "key_time_to_live" in body:
            options.update(time_to_live=body["key_time_to_live"], expires_in=_lifetime(body["key_time_to_live"]))
        return options


def _issued(name, key):
    record = {"name": name, "access_key": key["access_key"], "secret_key": key["secret_key"]}
    if "expiry_time" in key:
        record["key_expiry_time"] = key["expiry_time"]
    return {"num_records": 1, "records": [record]}
