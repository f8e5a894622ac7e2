"""Taking a key out of a credentials file, to hand it on."""

from __future__ import annotations

import os
from dataclasses import dataclass, field

from .._core.errors import Failure, NotCreatedYet
from .._core.suggestions import did_you_mean
from .profiles import ACCESS_KEY, SECRET_KEY
from .store import read_profiles


@dataclass(frozen=True)
class SavedKey:
    access_key: str
    secret_key: str = field(repr=False)


def read_key(path: str, profile: str) -> SavedKey:
    if not os.path.exists(path):
        raise NotCreatedYet(f"The credentials file {path} does not exist, so it has no profile [{profile}].")
    profiles = read_profiles(path)
    settings = profiles.get(profile)
    if profile not in profiles.all():
        raise NotCreatedYet(f"{path} has no profile [{profile}].{did_you_mean(profile, profiles.all())}")
    if not (settings.get(ACCESS_KEY) and settings.get(SECRET_KEY)):
        raise NotCreatedYet(f"Profile [{profile}] in {path} lacks {ACCESS_KEY} or {SECRET_KEY}.")
    for name in (ACCESS_KEY, SECRET_KEY):
        if len(settings[name].split()) > 1:
            raise Failure(
                f"{name} of profile [{profile}] in {path} holds a space, which no key does. "
                "The AWS tools take a comment behind a value as part of it, so move that to a line of its own."
            )
    return SavedKey(settings[ACCESS_KEY], settings[SECRET_KEY])
