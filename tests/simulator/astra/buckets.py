from .collection import STRING, Collection, closed, invalid, labels_in, problem, text

_S3 = closed({"serverURL": text(0, 1023), "bucketName": text(0, 63)}, "serverURL", "bucketName")
_POST = {
    "name": text(1, 256),
    "credentialID": STRING,
    "provider": {"enum": ["ontap-s3", "storagegrid-s3", "generic-s3", "gcp", "azure", "aws"]},
    "bucketParameters": closed({"s3": _S3}),
}
_PUT = {**_POST, "id": STRING, "state": STRING, "stateDetails": {"type": "array"}}
_REFUSED = {"type": "https://example.org/stateDetails/1", "title": "No access", "detail": "The server refused."}


class Buckets(Collection):
    kind, versions, area = "bucket", ("1.0", "1.1", "1.2"), "topology"
    methods, parameters = ("GET", "POST", "PUT", "DELETE"), ()

    def __init__(self, credentials, accepts_key):
        """`accepts_key` takes a server's URL and a credential's secret."""
        super().__init__()
        self.credentials, self.accepts_key = credentials, accepts_key
        # A bucket is discovered at this many GETs after its write. Until `stale_reads`, the state stays the old one.
        self.reads_to_discover, self.stale_reads = 2, 0
        # Real listings often lack the labels and the state's details.
        self.lists_tersely = False
        # The problem that refuses a bucket's deletion, by its id.
        self.in_use = {}
        self._reads = {}

    def add(self, name, credential, server="elsewhere.example.org", labels=(), **fields):
        parameters = {"s3": {"serverURL": server, "bucketName": name}}
        defaults = {"provider": "ontap-s3", "bucketParameters": parameters, "state": "available", "stateDetails": []}
        return self.store(
            {"name": name, "credentialID": credential["id"], "retentionTime": 0, **defaults, **fields}, labels
        )

    def create(self, request):
        body = self.body_of(request, _POST, "credentialID", "provider", "bucketParameters")
        name = body.pop("name", body["bucketParameters"]["s3"]["bucketName"])
        item = self.add(name, self._credential(body), labels=labels_in(request.body), state="pending", **body)
        self._reads[item["id"]] = 0
        return item

    def replace(self, request, item):
        body = self.body_of(request, _PUT)
        if any(body.get(name, item[name]) != item[name] for name in ("provider", "bucketParameters")):
            raise problem(10)
        if "credentialID" in body:
            self._credential(body)
            self._reads[item["id"]] = 0
            item["state"] = item["state"] if self.stale_reads else "pending"
        item.update({name: body[name] for name in ("name", "credentialID") if name in body})

    def _credential(self, body):
        if body["credentialID"] not in self.credentials.items:
            raise invalid("credentialID", "does not exist")
        return self.credentials.items[body["credentialID"]]

    def advance(self):
        """A settled bucket tries its key again at each read, so a dead key shows as a failed bucket."""
        for item in self.all():
            is_working_or_refused = item["state"] == "available" or item["stateDetails"] == [_REFUSED]
            if item["id"] not in self._reads and is_working_or_refused:
                self._discover(item)
        for item_id in self._reads.keys() & self.items:
            item = self.items[item_id]
            self._reads[item_id] += 1
            if self._reads[item_id] >= self.reads_to_discover:
                del self._reads[item_id]
                self._discover(item)
            elif self._reads[item_id] > self.stale_reads:
                item["state"] = "pending"

    def _discover(self, item):
        works = self.works(item)
        item.update(state="available" if works else "failed", stateDetails=[] if works else [_REFUSED])

    def works(self, item):
        """Whether a backup would get through now, whatever the state says."""
        if "s3" not in item["bucketParameters"]:
            return True
        server = item["bucketParameters"]["s3"]["serverURL"]
        secret = self.credentials.secret(item["credentialID"]) if item["credentialID"] in self.credentials.items else {}
        return not server.endswith(".invalid") and self.accepts_key(server, secret)

    def handle_item(self, request, item):
        if request.method == "DELETE" and item["id"] in self.in_use:
            raise problem(self.in_use[item["id"]])
        return super().handle_item(request, item)

    def frozen(self, page):
        page = super().frozen(page)
        for item in page if self.lists_tersely else ():
            del item["stateDetails"], item["metadata"]["labels"]
        return page
