"""Holds logged Astra traffic against the vendor's OpenAPI document, where ASTRA_OPENAPI names it."""

import json
import os
from functools import cache
from pathlib import Path

from jsonschema import Draft7Validator


@cache
def _document():
    return json.loads(Path(os.environ["ASTRA_OPENAPI"]).read_text())


def _inlined(schema):
    """Without references, which are slow to follow, and without uniqueItems on pages, which takes quadratic time."""
    if isinstance(schema, list):
        return [_inlined(one) for one in schema]
    if not isinstance(schema, dict):
        return schema
    if "$ref" in schema:
        return _named(schema["$ref"].rpartition("/")[2])
    is_page = "anyOf" in schema.get("items", ())
    return {key: _inlined(value) for key, value in schema.items() if not (is_page and key == "uniqueItems")}


@cache
def _named(name):
    return _inlined(_document()["components"]["schemas"][name])


def _check(value, schema, what):
    errors = [error.message for error in Draft7Validator(_inlined(schema)).iter_errors(value)]
    assert not errors, f"{what} breaks the OpenAPI document: {errors}"


_events_seen = set()


def _is_known_event(item):
    if not isinstance(item, dict) or "sequenceCount" not in item:
        return False
    known = item["id"] in _events_seen
    _events_seen.add(item["id"])
    return known


def validate(log):
    if os.environ.get("ASTRA_OPENAPI"):
        for exchange in log:
            if exchange.request.path[0] == "accounts":
                operation = _check_request(exchange.request)
                if exchange.reply and not exchange.faulted:
                    _check_reply(exchange.request, exchange.reply, operation)


def _check_request(request):
    _accounts, account_id, area, _v1, collection, *item_id = request.path
    template = f"/accounts/{{account_id}}/{area}/v1/{collection}" + f"/{{{collection[:-1]}_id}}" * len(item_id)
    operation = _document()["paths"][template][request.method.lower()]
    schemas = {parameter["name"]: parameter["schema"] for parameter in operation["parameters"]}
    values = {**request.query, **dict(zip(("account_id", f"{collection[:-1]}_id"), (account_id, *item_id)))}
    for name, value in values.items():
        assert name in schemas, f"{request.target} has a parameter that the operation lacks"
        _check(value, schemas[name], f"{name} of {request.target}")
    if "requestBody" in operation:
        content = operation["requestBody"]["content"][request.headers["Content-Type"]]
        _check(request.body, content["schema"], f"The body of {request.method} {request.target}")
    return operation


def _check_reply(request, reply, operation):
    what, body = f"The reply to {request.method} {request.target}", reply.body
    if reply.status >= 400:
        number = body["type"].rpartition("/")[2]
        _check(body, {"$ref": f"#/components/schemas/astra_problem_detail_{number}"}, what)
        return
    content = operation["responses"][str(reply.status)].get("content", {})
    assert reply.content_type in content if body else not content, what
    if isinstance(body, dict):
        if "items" in body:  # An event never changes, and some tests read thousands of them many times over.
            body = {**body, "items": [item for item in body["items"] if not _is_known_event(item)]}
        _check(body, content[reply.content_type]["schema"], what)
