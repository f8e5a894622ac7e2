"""Key lifetimes. Only a form that both the REST reference and the guide allow is taken: PnW, or one with a T."""

import re
from datetime import timedelta

from .rest import error

_LIFETIME = re.compile(r"P(?:(\d+)W|(?:(\d+)D)?(?:T(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?)")


def read(text):
    counts = map(int, _LIFETIME.fullmatch(text).groups("0"))
    return timedelta(**dict(zip(("weeks", "days", "hours", "minutes", "seconds"), counts)))


def checked(text, field):
    """The lifetime as ONTAP shows it, without the parts that are zero."""
    if not (isinstance(text, str) and _LIFETIME.fullmatch(text) and re.search("[TW]", text)):
        raise error(400, 262247, f'Invalid value "{text}".', field)
    shortened = re.sub(r"(?<!\d)0+[WDHMS]", "", text).removesuffix("T")
    return "PT0S" if shortened == "P" else shortened


def days(period):
    """Of a lock period, which is in years or in days. None for the text `none`."""
    if period == "none":
        return None
    if not (match := re.fullmatch(r"P(\d+)([YD])", str(period))):
        raise error(400, 262247, f'Invalid value "{period}".')
    return int(match[1]) * (365 if match[2] == "Y" else 1)
