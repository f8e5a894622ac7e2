"""An ONTAP cluster of any release from 9.7 to 9.19.1, with S3 on its SVM svm1."""

import base64

from ..messages import Reply
from . import access, users
from .rest import Lister, error, shown
from .svm import Svm

OAUTH_TOKEN = "eyJzaW11bGF0b3IiOjF9.b250YXA"
# This account's role may use only /api/protocols/s3/services/*/users.
SELF_SERVICE = "self-service"


class Ontap:
    def __init__(self, release):
        self.set_release(release)
        self.passwords = {"admin": "Sim-Passw0rd!", SELF_SERVICE: "Self-Passw0rd!"}
        self.lister = Lister()
        self.svms = {}
        self.svm = self.add_svm("svm1")

    def set_release(self, release):
        self.release = (*map(int, release.split(".")), 0)[:3]

    def add_svm(self, name, has_s3=True):
        svm = Svm(name, has_s3)
        self.svms[svm.uuid] = svm
        return svm

    def handle(self, request):
        account = self._account(request)
        if account == SELF_SERVICE and request.path[5:6] != ["users"]:
            raise error(403, 6, "not authorized for that command")
        if request.method in ("POST", "PATCH"):
            if not request.headers.get("Content-Type", "").startswith("application/json"):
                raise error(415, 262248, "The body must be sent as application/json.")
            if not isinstance(request.body, dict):
                raise error(400, 262199, "The body is not a JSON object.")
        match request.method, request.path:
            case "GET", ["api", "cluster"]:
                version = dict(zip(("generation", "major", "minor"), self.release))
                version["full"] = "NetApp Release " + ".".join(map(str, self.release))
                return Reply(200, {"name": "simulator", "version": version})
            case "GET", ["api", "svm", "svms"]:
                return self.lister.page(request, [svm.reference() for svm in self.svms.values()], {"name", "uuid"})
            case _, ["api", "protocols", "s3", "services", uuid, *rest] if len(rest) < 3:
                return self._s3(request, uuid, *rest)
        raise error(404, 3, "API not found")

    def _s3(self, request, uuid, collection=None, key=None):
        if uuid not in self.svms:
            raise error(404, 4, "entry doesn't exist", "svm.uuid")
        svm = self.svms[uuid]
        if not svm.is_data_svm:
            raise error(400, 92405817 if collection == "users" else 92405858, "This is not a data SVM.")
        if not svm.has_s3:
            raise error(400, 92405773, "This SVM has no object store server.")
        if collection is None and request.method == "GET":
            server = {"svm": svm.reference(), "name": f"{svm.name}.example.org"}
            if self.release >= (9, 15, 1):
                server["max_key_time_to_live"] = svm.max_key_time_to_live
            return Reply(200, shown(server, request, server, "*"))
        endpoints = {"users": users.Users}
        if self.release >= (9, 8, 0):
            endpoints.update(groups=access.Groups, policies=access.Policies)
        if collection not in endpoints:
            raise error(404, 3, "API not found")
        return endpoints[collection](svm, self.release, self.lister).handle(request, key)

    def _account(self, request):
        scheme, _space, value = request.headers.get("Authorization", "").partition(" ")
        if (scheme == "Bearer" and value == OAUTH_TOKEN) or (not scheme and request.client_certificate):
            return "admin"
        if scheme == "Basic":
            name, _colon, password = base64.b64decode(value).decode("utf-8", "replace").partition(":")
            if self.passwords.get(name) == password:
                return name
        raise error(401, 6691623, "User is not authorized.")
