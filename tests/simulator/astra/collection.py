"""What all of Astra's collections share: problems, media types, bodies, ETags and listings."""

import copy
import hashlib
import json
import uuid
from datetime import UTC, datetime

from jsonschema import Draft7Validator

from ..messages import Refusal, Reply
from . import query

ACCOUNT_ID = "5f0c7d2e-8b1a-4c36-9e47-1d2a3b4c5d6e"
USER_ID = "0b9e6a41-73c2-4f58-a1d0-6e5f4a3b2c1d"

# The API's schema fixes these texts.
PROBLEMS = {
    1: (404, "Resource not found", "The resource specified in the request URI wasn't found."),
    2: (404, "Collection not found", "The collection specified in the request URI wasn't found."),
    3: (401, "Missing bearer token", "The request is missing the required bearer token."),
    4: (401, "Invalid bearer token", "The bearer token provided is invalid, revoked, or doesn't exist."),
    5: (400, "Invalid query parameters", "The supplied query parameters are invalid."),
    6: (400, "Query parameters not supported", "The supplied query parameters aren't supported for this endpoint."),
    7: (400, "Invalid JSON payload", "The request body is not valid JSON."),
    8: (400, "Invalid JSON resource", "The request body JSON doesn't conform to the schema."),
    9: (400, "Invalid JSON resource", "The request body JSON didn't pass extended validation."),
    10: (
        409,
        "JSON resource conflict",
        "The request body JSON contains a field that conflicts with an idempotent value.",
    ),
    11: (403, "Operation not permitted", "The requested operation isn't permitted."),
    12: (400, "Invalid headers", "The request headers are invalid."),
    32: (406, "Unsupported content type", "The response can't be returned in the requested format."),
    37: (
        409,
        "Action blocked: AutoSupport collection already in progress",
        "The requested action was blocked because another AutoSupport collection is already in progress.",
    ),
    38: (412, "Precondition not met", "The conditional headers aren't satisfied."),
    83: (409, "Bucket in use", "The bucket is currently in use by a backup or scheduled backup."),
    84: (409, "Bucket is default bucket", "The bucket is currently set as the default bucket for a cloud."),
}


def problem(number, **more):
    status, title, detail = PROBLEMS[number]
    body = {"type": f"https://astra.netapp.io/problems/{number}", "title": title, "detail": detail}
    body.update(status=str(status), correlationID=new_id(), **more)
    return Refusal(Reply(status, body, "application/problem+json"))


def invalid(field, reason):
    return problem(9, invalidFields=[{"name": field, "reason": reason}])


def new_id():
    return str(uuid.uuid4())


def stamp(moment=None):
    return (moment or datetime.now(UTC)).strftime("%Y-%m-%dT%H:%M:%S.%fZ")


def closed(properties, *required):
    return {"type": "object", "properties": properties, "required": list(required), "additionalProperties": False}


def text(shortest, longest):
    return {"type": "string", "minLength": shortest, "maxLength": longest}


STRING = {"type": "string"}
FLAG = {"enum": ["true", "false"]}
TIME = {"type": "string", "pattern": r"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d([.,]\d{1,9})?Z$"}
METADATA = {
    "labels": {"type": "array", "items": closed({"name": STRING, "value": STRING}, "name", "value")},
    **dict.fromkeys(("creationTimestamp", "modificationTimestamp"), TIME),
    **dict.fromkeys(("createdBy", "modifiedBy"), STRING),
}


class Collection:
    kind: str
    area = "core"
    versions: tuple
    methods: tuple
    parameters: tuple

    def __init__(self):
        self.items = {}
        self.page_size = 5000
        # Switches for what the vendor's documents leave open.
        self.compares_as_text = False
        self.sorts_as_text = False
        self.counts_the_page = False

    @property
    def media_type(self):
        return f"application/astra-{self.kind}+json"

    def all(self):
        return list(self.items.values())

    def store(self, fields, labels=()):
        now = stamp()
        metadata = {"labels": list(labels), "creationTimestamp": now, "modificationTimestamp": now}
        item = {"type": f"application/astra-{self.kind}", "version": self.versions[-1], "id": new_id(), **fields}
        item["metadata"] = {**metadata, "createdBy": USER_ID}
        self.items[item["id"]] = item
        return item

    def advance(self):
        """Called at each GET, to move on what the server finishes later."""

    def handle(self, request, item_id=None):
        listing = request.method == "GET" and item_id is None
        if request.method not in self.methods or (not listing and (request.method == "POST") != (item_id is None)):
            raise problem(11)
        if unknown := [name for name in request.query if not (listing and name in self.parameters)]:
            raise problem(6, invalidParams=[{"name": name, "reason": "not supported"} for name in unknown])
        if request.method == "GET":
            self.advance()
        if listing:
            return self.listing(request)
        if request.method == "POST":
            item = self.create(request)
            return self.show(item, 201, Location=f"{request.url_path}/{item['id']}")
        if item_id not in self.items:
            raise problem(2 if request.method == "GET" else 1)
        return self.handle_item(request, self.items[item_id])

    def handle_item(self, request, item):
        if request.method == "GET":
            self.check_accept(request, self.media_type)
            return self.show(item)
        if request.headers.get("If-Match", _etag(item)) != _etag(item):
            raise problem(38)
        if request.method == "DELETE":
            del self.items[item["id"]]
            return Reply(204)
        self.replace(request, item)
        item["metadata"].update(modificationTimestamp=stamp(), modifiedBy=USER_ID)
        if "metadata" in request.body:
            item["metadata"]["labels"] = labels_in(request.body)
        return Reply(204)

    def show(self, item, status=200, **headers):
        return Reply(status, copy.deepcopy(item), self.media_type, {"ETag": _etag(item), **headers})

    def check_accept(self, request, media_type):
        if not any(one in request.headers.get("Accept", "*/*") for one in (media_type, "application/json", "*/*")):
            raise problem(32)

    def body_of(self, request, properties, *required):
        if request.headers.get("Content-Type") != self.media_type:
            raise problem(12, invalidParams=[{"name": "Content-Type", "reason": f"must be {self.media_type}"}])
        if request.body is None:
            raise problem(7)
        envelope = {"type": {"const": f"application/astra-{self.kind}"}, "version": {"enum": list(self.versions)}}
        schema = closed({**envelope, "metadata": closed(METADATA), **properties}, "type", "version", *required)
        for error in Draft7Validator(schema).iter_errors(request.body):
            raise problem(8, schemaValidationFailure=error.message)
        return {name: value for name, value in request.body.items() if name not in (*envelope, "metadata", "id")}

    def selected(self, condition, order):
        return query.select(self.all(), condition, order, self.compares_as_text, self.sorts_as_text)

    def listing(self, request):
        self.check_accept(request, "application/json")
        asked = request.query
        if wrong := query.malformed(asked):
            raise problem(5, invalidParams=[{"name": name, "reason": "malformed"} for name in wrong])
        matches = self.selected(asked.get("filter"), asked.get("orderBy"))
        start = query.offset_of(asked["continue"]) if "continue" in asked else int(asked.get("skip", 0))
        page = matches[start : start + min(int(asked.get("limit", self.page_size)), self.page_size)]
        metadata = {}
        if start + len(page) < len(matches) and "continue" in self.parameters:
            metadata["continue"] = query.token_for(start + len(page))
        if "count" in asked:
            metadata["count"] = len(page if self.counts_the_page else matches)
        if "include" in asked:
            page = [[item.get(field) for field in asked["include"].split(",")] for item in page]
        return Reply(200, {"items": self.frozen(page), "metadata": metadata})

    def frozen(self, page):
        """The page as it is now, for the log."""
        return copy.deepcopy(page)


def labels_in(body):
    return body.get("metadata", {}).get("labels", [])


def _etag(item):
    return '"' + hashlib.sha256(json.dumps(item, sort_keys=True).encode()).hexdigest()[:16] + '"'
