"""A bucket's lifecycle rules, under /rules."""

from datetime import datetime, timedelta, timezone

from ..messages import Reply
from .rest import check_known, error

_PARTS = {
    "object_filter": ("prefix", "tags", "size_greater_than", "size_less_than"),
    "expiration": ("object_age_days", "object_expiry_date", "expired_object_delete_marker"),
    "non_current_version_expiration": ("non_current_days", "new_non_current_versions"),
    "abort_incomplete_multipart_upload": ("after_initiation_days",),
}
_ZONE = timezone(timedelta(hours=-5))


def handle(request, bucket, jobs, name=None):
    rules = bucket["rules"]
    if request.method == "GET":
        return Reply(200, {"num_records": len(rules), "records": [shown(rule) for rule in rules.values()]})
    if bucket["type"] == "nas":
        raise error(400, 92406123, "A NAS bucket has no lifecycle.")
    if request.method == "POST":
        if request.body.get("name") in rules:
            raise error(400, 92406146, "The rule exists already.")
        if len(rules) >= 1000:
            raise error(400, 92406134, "A bucket has 1000 rules at most.")
        rule = checked({"enabled": True, **request.body})
    elif name not in rules:
        raise error(404, 4, "entry doesn't exist", "name")
    elif request.method == "DELETE":
        del rules[name]
        return Reply(200, {})
    else:
        rule = checked(_patched(rules[name], request.body))
    return jobs.start(request, lambda: rules.update({rule["name"]: rule}))


def _patched(rule, body):
    """A PATCH drops an action that is null, and nothing that it leaves out."""
    if body.get("object_filter", rule.get("object_filter")) != rule.get("object_filter"):
        raise error(400, 92406113, "The filter of a rule cannot change.")
    if body.get("expiration", {}) is None and rule.get("expiration", {}).get("expired_object_delete_marker"):
        raise error(400, 92406142, "Only deleting the rule turns expired_object_delete_marker off.")
    merged = {part: {**rule.get(part, {}), **body[part]} for part in _PARTS if body.get(part)}
    return {name: value for name, value in {**rule, **body, **merged}.items() if value is not None}


def checked(rule):
    check_known(rule, ("name", "enabled", *_PARTS))
    for part, fields in _PARTS.items():
        check_known(rule.get(part, {}), fields)
    selected, expiry, versions, abort = (rule.get(part, {}) for part in _PARTS)
    tags, marker = selected.get("tags", []), expiry.get("expired_object_delete_marker")
    least, most = selected.get("size_greater_than", 0), selected.get("size_less_than")
    date = expiry.get("object_expiry_date") and datetime.fromisoformat(expiry["object_expiry_date"]).timestamp()
    counts = [*versions.values(), *abort.values(), expiry.get("object_age_days", 1)]
    for code, is_broken in {
        92406149: not (expiry or versions or abort),
        92406111: len(tags) > 4,
        92406128: len({tag.partition("=")[0] for tag in tags}) < len(tags),
        92406129: len(selected.get("prefix", "")) > 1024,
        92406130: most is not None and least >= most,
        92406141: marker is False,
        92406122: marker and len(expiry) > 1,
        92406117: len(expiry) > 1,
        92406121: marker and tags,
        92406150: marker and most,
        92406120: abort and tags,
        92406144: abort and (least or most),
        92406131: versions and "non_current_days" not in versions,
        92406132: min(counts) <= 0,
        92406148: versions.get("new_non_current_versions", 0) > 100,
        92406133: date is not None and date <= 0,
        92406136: date and date % 86400,
    }.items():
        if is_broken:
            raise error(400, code, f"Lifecycle rule {rule['name']} is invalid.")
    return rule


def shown(rule):
    """With the date in the cluster's zone, and with what was left out filled in."""
    record = {**rule, "object_filter": {"prefix": "", "size_greater_than": 0, **rule.get("object_filter", {})}}
    if expiry := rule.get("expiration"):
        record["expiration"] = {"expired_object_delete_marker": False, **expiry}
        if date := expiry.get("object_expiry_date"):
            record["expiration"]["object_expiry_date"] = datetime.fromisoformat(date).astimezone(_ZONE).isoformat()
    return record
