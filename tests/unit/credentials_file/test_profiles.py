import configparser
import string

from ansible_collections.storageops.netapp.plugins.module_utils._credentials_file.profiles import Profiles
from hypothesis import given
from hypothesis import strategies as st

NAMES = st.text("abc-@.", min_size=1, max_size=2)
SETTINGS = st.dictionaries(
    st.sampled_from(["region", "aws_access_key_id", "aws_secret_access_key"]),
    st.text(string.ascii_letters + "%=:#;[]/+é", min_size=1),
)


@given(
    held=st.dictionaries(NAMES, SETTINGS),
    edits=st.lists(st.tuples(NAMES, st.none() | SETTINGS)),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"]),
    newline=st.sampled_from(["\n", "\r\n"]),
    indent=st.sampled_from(["", "  "]),
    ending=st.sampled_from(["", "\n"]),
)
def test_any_edits_leave_what_the_aws_tools_would_read(held, edits, encoding, newline, indent, ending):
    lines, comments = [], [f"# about {name}" for name in held]
    for comment, (name, settings) in zip(comments, held.items()):
        lines += [comment, f"[{name}]", *(f"{indent}{key}={value}" for key, value in settings.items()), ""]
    profiles = Profiles((newline.join(lines[:-1]) + ending).encode(encoding) if lines else b"")
    for name, settings in edits:
        if settings is not None:
            profiles.put(name, settings)
            held[name] = {**held.get(name, {}), **settings}
        elif held.pop(name, None) is not None:
            profiles.remove(name)
    parser = configparser.RawConfigParser()
    parser.read_string(profiles.encode().decode())
    assert {name: dict(parser[name]) for name in parser.sections()} == held == Profiles(profiles.encode()).all()
    assert [line for line in profiles.encode().decode().splitlines() if line.startswith("#")] == comments
