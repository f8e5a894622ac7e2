import pytest
from ansible_collections.storageops.netapp.plugins.module_utils._core.errors import Failure
from ansible_collections.storageops.netapp.plugins.module_utils._http.connection import parse_origin


@pytest.mark.parametrize(
    ("hostname", "port", "origin"),
    [
        ("Cluster1.example.org\n", None, "cluster1.example.org"),
        ("host:8443", None, "host:8443"),
        ("host", 8443, "host:8443"),
        ("HTTPS://host:443/", 443, "host"),
        ("2001:db8::1", 8443, "[2001:db8::1]:8443"),
        ("[::1]:8443", None, "[::1]:8443"),
        ("https://[::1]", None, "[::1]"),
    ],
)
def test_hostnames(hostname, port, origin):
    assert parse_origin(hostname, port) == f"https://{origin}"


@pytest.mark.parametrize(
    "hostname", ["http://host", "host/api", "host?x", "host#x", "a b", "me@host", "host:99999", "host:1", "https://"]
)
def test_refused_hostnames(hostname):
    with pytest.raises(Failure, match=r"hostname|port"):
        parse_origin(hostname, 8443)
