"""Requests and replies, as the simulated products see them."""

from dataclasses import dataclass, field
from typing import Any


@dataclass
class Request:
    method: str
    # As sent, and as decoded segments.
    target: str
    path: list
    query: dict
    headers: Any
    data: bytes
    body: Any
    client_certificate: bool
    connection: int

    @property
    def url_path(self):
        return self.target.partition("?")[0]


@dataclass
class Reply:
    status: int
    # JSON, bytes, or the Path of a file to stream.
    body: Any = None
    content_type: str = "application/json"
    headers: dict = field(default_factory=dict)


class Refusal(Exception):
    def __init__(self, reply):
        super().__init__(reply.status)
        self.reply = reply


@dataclass
class Exchange:
    request: Request
    reply: Reply | None = None
    faulted: bool = False
