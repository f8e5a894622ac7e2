"""Faults to inject between a client and the simulated products."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from .messages import Reply

PROXY_PAGE = b"<html><head><title>Proxy sign-in</title></head><body>Please sign in.</body></html>"


def _with_empty_lists(body):
    if not isinstance(body, dict):
        return body
    return {
        name: [] if name in ("statements", "rules", "policies") else _with_empty_lists(value)
        for name, value in body.items()
    }


@dataclass
class Fault:
    """What happens to the requests that match `method` and contain `path`."""

    method: str | None = None
    path: str = ""
    # Matching requests to let through first, and to hit after that.
    skip: int = 0
    times: int = 1

    # Whether the product still carries the request out.
    applied: bool = False
    # The product empties the lists that a write replaces, carries out the rest, and fails.
    halfway: bool = False
    # The product carries a write out and answers as always, but keeps nothing of it.
    forgotten: bool = False
    # Seconds to wait before carrying it out, and before answering.
    late: float = 0
    stall: float = 0
    # Close the connection without a reply, or halfway through it, with or without having announced its length.
    drop: bool = False
    cut: bool = False
    unannounced: bool = False
    # Answer with this instead. A status without a body gets a proxy's HTML page.
    status: int | None = None
    body: Any = None
    headers: dict = field(default_factory=dict)
    # Called just before the request, to act as a colleague would. It leaves the reply alone.
    meanwhile: Callable | None = None

    hits: int = 0

    def claims(self, request):
        if self.method not in (None, request.method) or self.path not in request.target or self.hits >= self.times:
            return False
        self.skip -= 1
        self.hits += self.skip < 0
        return self.skip < 0

    @property
    def reaches_product(self):
        return self.applied or not (self.drop or self.status)

    def as_it_arrives(self, request):
        replaces_lists = self.halfway and request.method == "PATCH"
        return replace(request, body=_with_empty_lists(request.body)) if replaces_lists else request

    def substitute(self, request):
        if self.halfway:
            code = {"code": "92405863"} if {"buckets", "policies"} & set(request.path) else {}
            return Reply(500, {"error": {**code, "message": "Failed to create the new entries."}})
        if self.body is None:
            return Reply(self.status, PROXY_PAGE, "text/html", self.headers)
        return Reply(self.status, self.body, headers=self.headers)
