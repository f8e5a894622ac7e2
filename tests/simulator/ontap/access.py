"""Groups and policies."""

from .rest import Endpoint, check_known, error

_LISTS = ("users", "policies")


class Groups(Endpoint):
    collection = "groups"

    def readable(self):
        return {"id", "name", "comment", "svm", *_LISTS}

    def find(self, key):
        return next((group for group in self.stored.values() if str(group["id"]) == key), None)

    def record(self, held):
        return {**held, **{field: [{"name": name} for name in reversed(held[field])] for field in _LISTS}}

    def create(self, body):
        if missing := [field for field in _LISTS if field not in body]:
            raise error(400, 262177, f'Missing value for required field "{missing[0]}".', missing[0])
        self.stored[body["name"]] = {"id": next(self.svm.group_ids), "comment": "", **self._checked(body)}

    def update(self, held, request):
        held.update(self._checked(request.body))
        for name in [name for name, group in self.stored.items() if group["name"] != name]:
            self.stored[held["name"]] = self.stored.pop(name)

    def _checked(self, body):
        check_known(body, ("name", "comment", *_LISTS))
        lists = {field: [entry["name"] for entry in body[field]] for field in _LISTS if field in body}
        for field, names in lists.items():
            if unknown := set(names) - set(getattr(self.svm, field)):
                raise error(400, 92405901, f"No such {field}: {', '.join(sorted(unknown))}.", field)
        return {**body, **lists}


class Policies(Endpoint):
    collection = "policies"

    def readable(self):
        return {"name", "comment", "svm", "read-only", "statements"}

    def record(self, held):
        statements = [{**statement, "index": index} for index, statement in enumerate(held["statements"])]
        for statement in statements:
            if str(statement.get("sid")).isdigit():
                statement["sid"] = int(statement["sid"])
        return {**held, "statements": statements}

    def create(self, body):
        self.stored[body["name"]] = {"comment": "", "read-only": False, "statements": [], **_checked(body, "name")}

    def update(self, held, request):
        _check_own(held)
        held.update(_checked(request.body))

    def check_removable(self, held):
        _check_own(held)
        super().check_removable(held)


def _check_own(policy):
    if policy["read-only"]:
        raise error(400, 92405902, "A read-only policy cannot be changed.")


def _checked(body, *more):
    check_known(body, ("comment", "statements", *more))
    for statement in body.get("statements", ()):
        check_known(statement, ("sid", "effect", "actions", "resources"))
        if statement.get("effect") not in ("allow", "deny") or not isinstance(statement.get("sid", ""), str):
            raise error(400, 262247, "Invalid statement.", "statements")
    return body
