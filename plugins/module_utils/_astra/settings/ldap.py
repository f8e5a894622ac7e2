"""NetApp's rules for the LDAP setting, which its schema does not express."""

from __future__ import annotations

from ..._core.data import Record
from ..._core.errors import Failure

NAME, HOST = "astra.account.ldap", "connectionHost"
MOVING_ADVICE = (
    'To move LDAP to another server, first disable and reset it, with isEnabled: false, connectionHost: "" and '
    "force: true. That deletes every LDAP user."
)
NO_CA_WARNING = f"{NAME} uses LDAPS, and Astra trusts no certificate of yours. Add the CA with astra_certificate."

# The base DNs end in this when Astra comes from the factory.
_PLACEHOLDER = "dc=example,dc=com"


def check_change(old: Record, new: Record, force: bool) -> tuple[str, ...]:
    """Fail for what must not be sent, and return warnings about what is unlikely to work."""
    old_host, new_host = _text(old, HOST), _text(new, HOST)
    is_enabled = _text(new, "isEnabled") == "true"
    if old_host and not new_host:
        if not force:
            raise Failure(f"Clearing {HOST} of {NAME} deletes every LDAP user. Set force: true to do that.")
        if is_enabled:
            raise Failure(f"{HOST} of {NAME} can be cleared only if LDAP is disabled too. Add isEnabled: false.")
    warnings = []
    if old_host and new_host and old_host.lower() != new_host.lower():
        warnings.append(f"{NAME} is set to {old_host}, so Astra may refuse {new_host}. {MOVING_ADVICE}")
    if is_enabled:
        for key in (HOST, "credentialId"):
            if not _text(new, key):
                warnings.append(f"{NAME} is enabled without {key}, so nobody can sign in through LDAP.")
        for key in ("userBaseDN", "groupBaseDN"):
            if _text(new, key).lower().replace(" ", "").endswith(_PLACEHOLDER):
                warnings.append(f"{NAME} is enabled while {key} is still the factory's placeholder. Set it in config.")
    return tuple(warnings)


def enables_tls(config: Record) -> bool:
    return _text(config, "isEnabled") == "true" and _text(config, "secureMode").upper() == "LDAPS"


def _text(config: Record, key: str) -> str:
    return str(config.get(key, "")).strip()
