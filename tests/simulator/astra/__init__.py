"""Astra Control 24.02, with one account."""

from .asups import Asups
from .buckets import Buckets
from .certificates import Certificates
from .collection import ACCOUNT_ID, problem
from .credentials import Credentials
from .events import Events
from .settings import Settings
from .subscriptions import Subscriptions

TOKEN = "c2ltdWxhdG9yLXRva2Vu.Zq7"


class Astra:
    def __init__(self, folder, accepts_key):
        self.certificates = Certificates()
        self.asups, self.settings, self.events = Asups(folder), Settings(self.certificates), Events()
        self.subscriptions, self.credentials = Subscriptions(), Credentials()
        self.buckets = Buckets(self.credentials, accepts_key)

    def handle(self, request):
        if not request.headers.get("Authorization", "").startswith("Bearer "):
            raise problem(3)
        if request.headers["Authorization"] != f"Bearer {TOKEN}":
            raise problem(4)
        match request.path:
            case ["accounts", account, area, "v1", name, *rest] if account == ACCOUNT_ID and len(rest) < 2:
                if name in vars(self) and getattr(self, name).area == area:
                    return getattr(self, name).handle(request, *rest)
        raise problem(2)
