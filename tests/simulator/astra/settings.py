from jsonschema import Draft7Validator

from .collection import STRING, Collection, closed, invalid

_PUT = {
    **dict.fromkeys(("id", "name", "state"), STRING),
    **{name: {"type": "object"} for name in ("currentConfig", "desiredConfig", "configSchema")},
    "stateUnready": {"type": "array"},
}
_LDAP_FROM_FACTORY = {
    "connectionHost": "",
    "credentialId": "",
    "groupBaseDN": "ou=groups,dc=example,dc=com",
    "isEnabled": "false",
    "port": 636,
    "secureMode": "LDAPS",
    "userBaseDN": "ou=users,dc=example,dc=com",
    "userSearchFilter": "((objectClass=User))",
    "vendor": "Active Directory",
}


class Settings(Collection):
    kind, versions = "setting", ("1.0", "1.1")
    methods, parameters = ("GET", "PUT"), ("include", "limit", "filter", "count", "orderBy", "skip")

    def __init__(self, certificates):
        super().__init__()
        self.certificates = certificates
        # A change is applied at this many GETs after its PUT. Until `stale_reads`, the state stays the old one.
        self.reads_to_apply = 2
        self.stale_reads = 0
        self.respell = dict
        self._reads = {}
        self.add(
            "astra.account.smtp",
            {"credential": "", "isEnabled": "false", "port": 587, "relayServer": "mail.example.org"},
            {"credential": STRING, "isEnabled": STRING, "port": {"type": "integer"}, "relayServer": STRING},
            ("relayServer", "port", "isEnabled"),
            version="1.0",
        )
        self.add(
            "astra.account.ldap",
            dict(_LDAP_FROM_FACTORY),
            {
                **dict.fromkeys((*_LDAP_FROM_FACTORY, "loginAttribute", "groupSearchCustomFilter"), STRING),
                "port": {"type": "integer"},
                "vendor": {"type": "string", "enum": ["Active Directory"]},
            },
            [name for name in _LDAP_FROM_FACTORY if name != "port"],
        )

    def add(self, name, config, properties, required=(), **fields):
        schema = {"$schema": "http://json-schema.org/draft-07/schema#", **closed(properties, *required)}
        state = {"state": "valid", "stateUnready": []}
        return self.store({"name": name, "currentConfig": config, "configSchema": schema, **state, **fields})

    def named(self, name):
        return next(item for item in self.all() if item["name"] == name)

    def replace(self, request, item):
        body = self.body_of(request, _PUT)
        if "desiredConfig" not in body:
            item.pop("desiredConfig", None)
            return
        for error in Draft7Validator(item["configSchema"]).iter_errors(body["desiredConfig"]):
            raise invalid("desiredConfig", error.message)
        self.ask(item, body["desiredConfig"])

    def ask(self, item, config):
        item["desiredConfig"] = config
        self._reads[item["id"]] = 0
        if not self.stale_reads:
            item.update(state="pending", stateUnready=[])

    def advance(self):
        for item_id in list(self._reads):
            item = self.items[item_id]
            self._reads[item_id] += 1
            if self._reads[item_id] >= self.reads_to_apply:
                del self._reads[item_id]
                self._apply(item)
            elif self._reads[item_id] > self.stale_reads:
                item.update(state="pending", stateUnready=[])

    def _apply(self, item):
        config, old_host = item["desiredConfig"], item["currentConfig"].get("connectionHost")
        reasons = [f"{host} cannot be reached" for host in config.values() if str(host).endswith(".invalid")]
        if old_host and config.get("connectionHost") not in (old_host, ""):
            reasons.append("another LDAP server is still configured")
        if config.get("connectionHost") == "" and config["isEnabled"] == "true":
            reasons.append("LDAP is enabled without a server")
        if (config.get("secureMode"), config.get("isEnabled")) == (
            "LDAPS",
            "true",
        ) and not self.certificates.has_trusted():
            reasons.append("the LDAP server's certificate is not trusted")
        item.update(state="error" if reasons else "valid", stateUnready=reasons)
        if not reasons:
            item["currentConfig"] = self.respell(config)
