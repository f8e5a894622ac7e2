from .collection import STRING, TIME, Collection, closed, labels_in, text

_ADDRESS = ("addressLocality", "addressRegion", "postalCode", "streetAddress1")
_BILLING = {
    "paymentFirstName": text(1, 63),
    "paymentLastName": text(1, 63),
    "paymentAddress": closed(
        {"addressCountry": text(0, 2), **dict.fromkeys((*_ADDRESS, "streetAddress2"), text(0, 63))},
        "addressCountry",
        *_ADDRESS,
    ),
}
_POST = {
    **_BILLING,
    "customerProfileID": text(0, 63),
    "paymentProfileID": text(0, 63),
    "paymentExpiry": TIME,
    "marketplace": {"enum": ["netapp", "azure", "aws", "gcp"]},
    "terms": {"enum": ["trial", "paid"]},
}
_NUMBERS = {
    "appLimit": -1,
    "namespaceLimit": 10,
    "subscriptionPeriod": 90,
    "gracePeriod": 7,
    "reminderBeforePeriod": 30,
    "costPerAppUnit": 0,
    "costPerNamespaceUnit": 0,
}
_PUT = {
    **_POST,
    **{name: {"type": "number"} for name in _NUMBERS},
    "id": STRING,
    "purchaseOrderNumber": text(1, 31),
    "licenseSN": text(1, 31),
    "status": {"enum": ["active", "inactive"]},
    "onboardStatus": {"enum": ["not started", "in progress", "success", "failed"]},
}
_DEFAULTS = {
    **_NUMBERS,
    "terms": "trial",
    "status": "active",
    "onboardStatus": "not started",
    "customerProfileID": "",
    "paymentProfileID": "",
}


class Subscriptions(Collection):
    kind, versions = "subscription", ("1.0", "1.1", "1.2")
    methods = ("GET", "POST", "PUT", "DELETE")
    parameters = ("continue", "count", "filter", "include", "limit", "orderBy", "skip")

    def __init__(self):
        super().__init__()
        # The billing contacts received, which are never shown again.
        self.billed = []
        self.keeps_omitted_fields = False
        # The reference says that a trial's paymentExpiry is not returned, and its examples return it.
        self.hides_trial_expiry = True

    def add(self, labels=(), **fields):
        return self.store(self._visible(fields), labels)

    def _visible(self, fields):
        if billing := {name: fields[name] for name in _BILLING if name in fields}:
            self.billed.append(billing)
        fields = {**_DEFAULTS, **fields}
        hidden = (*_BILLING, "paymentExpiry") if fields["terms"] == "trial" and self.hides_trial_expiry else _BILLING
        return {name: value for name, value in fields.items() if name not in hidden}

    def create(self, request):
        body = self.body_of(request, _POST, "terms")
        return self.add(labels_in(request.body), **body)

    def replace(self, request, item):
        fields = self._visible(self.body_of(request, _PUT))
        if not self.keeps_omitted_fields:
            for name in _PUT.keys() - {"id"}:
                item.pop(name, None)
        item.update(fields)
