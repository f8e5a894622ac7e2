"""ONTAP's error codes: what happens next, and the advice. NetApp gives no HTTP status for them, so the code decides."""

from __future__ import annotations

from typing import NamedTuple

from .._core.errors import Conflict, Failure, InDoubt, Refused, Unavailable

MISSING, NOT_PERMITTED = "4", "6"
ROLE_ADVICE = "The login is valid, but its role does not allow this: grant the role access to that path."
_CORRECT_IT = "Correct what ONTAP names, and run the task again."


class Handling(NamedTuple):
    # Unavailable is sent again, Conflict is planned again, InDoubt is read again, and Refused is final.
    kind: type[Failure]
    advice: str


_TABLE = {
    # Any endpoint
    "1": Handling(Conflict, "Someone else keeps creating it: run the task again."),
    MISSING: Handling(Conflict, "Check svm, and that this SVM has an S3 server."),
    "2 3 262177 262179 262186 262197 262245 262247": Handling(Refused, _CORRECT_IT),
    f"{NOT_PERMITTED} 92406096": Handling(Refused, ROLE_ADVICE),
    "2621573": Handling(Unavailable, "The SVM is locked for a moment: run the task again."),
    "2621706": Handling(Refused, "Check svm."),
    "92405773": Handling(Refused, "Create an S3 server on the SVM first, or correct svm."),
    "92405817 92405858": Handling(Refused, "Set svm to a data SVM."),
    "92405932 92405947": Handling(Refused, "Upgrade every node of the cluster."),
    "92405791 92405792 92405933 92405935 92406097": Handling(Refused, "Look for the cause in ONTAP's event log."),
    # Users
    "92405787 92405788 92405930 92405931 92405948 92405949": Handling(Refused, "Correct name."),
    "92406080": Handling(Refused, "SnapMirror S3 needs the keys of root: leave them, or end the relationship first."),
    "92406081": Handling(InDoubt, "The key was replaced all the same. Remove the cause, and run the task again."),
    "92406082 92406088 92406108 92406201 92406202": Handling(Refused, "Check the key options of the task."),
    "92406083": Handling(Refused, "Set key_time_to_live to 1095 days or less."),
    "92406196 92406197": Handling(Refused, "Set key_time_to_live, within the S3 server's max_key_time_to_live."),
    "92406200": Handling(Refused, "Another user has this access key: supply another."),
    "92406205": Handling(Refused, "Use only 0-9 and A-Z in access_key."),
    "92406308": Handling(Refused, "Take the user out of its groups before deleting its last key."),
    # Groups and policies
    "92405942 92405950": Handling(Conflict, "If it does not show, its name may differ in letter case."),
    "92405896 92406207": Handling(Refused, "Give the group a user, or delete it."),
    "262222 92405936": Handling(Refused, "Name each user once, and without a pattern."),
    "92405934 92406154": Handling(Refused, "Create those users first, or correct users."),
    "92405937": Handling(Refused, "Create those policies first, or correct policies."),
    "92406307": Handling(Refused, "Give the user a key first, with regenerate_keys."),
    "92405953 92405954": Handling(Refused, "Create a policy under another name instead."),
    "92405906": Handling(Refused, "Correct actions. They are written like GetObject, without s3: in front."),
    "92405863 92405963 92406075": Handling(Refused, _CORRECT_IT),
}
HANDLING_BY_CODE = {code: handling for codes, handling in _TABLE.items() for code in codes.split()}


def is_forbidden(failure: Failure) -> bool:
    """Whether the login's role may not use the path."""
    return failure.status != 401 and (failure.status == 403 or failure.fields.get("code") == NOT_PERMITTED)
