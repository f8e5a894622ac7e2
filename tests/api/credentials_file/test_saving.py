import codecs
import errno
import os

import pytest

from tests.support import ACCESS_KEY, ROOT, SECRET_KEY
from tests.support.credentials import profiles, saved_pairs

OTHERS = "# Für alle\n[default]\naws_access_key_id = THEIRS\naws_secret_access_key = their%secret\n; the end"


@pytest.fixture
def file(tmp_path):
    return tmp_path / "credentials"


@pytest.fixture
def user(call, file):
    return lambda **args: call("ontap_s3_user", **{"name": "bob", "credentials_file": str(file), **args})


@pytest.mark.parametrize(
    "content",
    [
        OTHERS.encode(),
        codecs.BOM_UTF8 + OTHERS.replace("\n", "\r\n").encode(),
        OTHERS.replace("\n", "\r\n").encode("utf-16"),
        OTHERS.encode("utf-16-le"),
    ],
    ids=["no last newline", "bom", "utf-16", "utf-16 unmarked"],
)
def test_saving_keeps_everything_else(sim, user, file, content):
    file.write_bytes(content)
    result = user().ok(changed=True)
    assert saved_pairs(file) == {"default": ("THEIRS", "their%secret"), "bob": sim.ontap.svm.pair("bob")}
    assert profiles(file)["bob"]["ontap_svm_uuid"] == sim.ontap.svm.uuid
    assert file.read_text().startswith(OTHERS)
    assert file.stat().st_mode & 0o777 == 0o600
    assert sim.ontap.svm.pair("bob")[1] not in str(result)
    user(state="absent").ok(changed=True)
    assert file.read_text().strip() == OTHERS


@pytest.mark.parametrize("check", [False, True])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[bob]\nontap_svm_uuid = other\n", "another SVM"),
        ("[bob]\naws_access_key_id = OTHER\n", "some other access key"),
        ("[bob]\nontap_s3_user = ann\n", "user ann"),
        ("[a]\n[a]\n", "line 2 repeats"),
        ("hunter2\n", "line 1 is neither"),
    ],
)
def test_a_file_that_cannot_take_the_key_fails_before_it_is_made(sim, user, file, content, cause, check):
    file.write_text(content)
    assert "hunter2" not in str(user(check=check).fails(cause))
    assert (file.read_text(), sim.writes()) == (content, [])


def test_a_path_that_cannot_be_written_fails_before_the_key_is_made(sim, user, file, tmp_path, monkeypatch):
    user(credentials_file=str(tmp_path)).fails("not a regular file")
    user(credentials_file=str(tmp_path / "missing/credentials")).fails("does not exist")
    file.touch()
    monkeypatch.setattr(os, "replace", failing(errno.EBUSY))
    user().fails("busy")
    assert not sim.writes()


def failing(number):
    def fail(*_args):
        raise OSError(number, os.strerror(number))

    return fail


@pytest.mark.parametrize("return_secrets", [True, False])
def test_a_disk_that_fills_after_the_proof_loses_nothing(sim, user, file, monkeypatch, return_secrets):
    file.write_text(OTHERS)
    sim.inject(method="POST", meanwhile=lambda: monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC)))
    result = user(return_secrets=return_secrets).fails("No space left", changed=True)
    assert result.get("secret_key") == (sim.ontap.svm.pair("bob")[1] if return_secrets else None)
    assert ("from this result" if return_secrets else "rotate_unsaved") in result["msg"]
    assert [path.read_text() for path in file.parent.iterdir()] == [OTHERS]


def test_an_unmarked_profile_with_the_users_key_is_taken_over_even_after_a_lost_reply(sim, user, file):
    key = sim.ontap.svm.add_user("bob")
    file.write_text(f"[bob]\n  region = eu\n  aws_access_key_id={key['access_key']}\n  aws_session_token = old\n")
    sim.inject(method="PATCH", drop=True, applied=True)
    user(regenerate_keys=True).ok(changed=True)
    assert saved_pairs(file) == {"bob": sim.ontap.svm.pair("bob")}
    assert (profiles(file)["bob"]["region"], "aws_session_token" in profiles(file)["bob"]) == ("eu", False)


def test_an_unsaved_key_warns_or_is_rotated(sim, user, file):
    sim.ontap.svm.add_user("bob")
    assert "rotate_unsaved" in user().ok(changed=False).warned
    assert not file.exists()
    user(rotate_unsaved=True, profile="other").ok(changed=True)
    assert not user(rotate_unsaved=True, profile="other").ok(changed=False).warned
    assert saved_pairs(file) == {"other": sim.ontap.svm.pair("bob")}


def test_both_valid_keys_stay_in_the_file(sim, user, file):
    svm = sim.ontap.svm
    user(key_id=2).ok()
    assert saved_pairs(file) == {"bob": svm.pair("bob", 2), "bob-1": svm.pair("bob", 1)}
    user(regenerate_keys=True).ok()
    assert saved_pairs(file) == {"bob": svm.pair("bob", 1), "bob-2": svm.pair("bob", 2)}
    user(delete_keys=True, key_id=2).ok()
    assert saved_pairs(file) == {"bob": svm.pair("bob", 1)}


def test_deleting_leaves_a_profile_that_holds_other_keys(sim, user, file):
    sim.ontap.svm.add_user("bob")
    file.write_text("[bob]\naws_access_key_id = OTHER")
    user(state="absent").ok(changed=True)
    assert file.read_text() == "[bob]\naws_access_key_id = OTHER"


def test_supplied_keys_are_saved_through_a_link_beside_an_editors_change(sim, user, file, tmp_path):
    file.symlink_to(tmp_path / "real")
    sim.inject(method="POST", meanwhile=lambda: file.write_text(OTHERS))
    user(access_key=ACCESS_KEY, secret_key=SECRET_KEY).ok(changed=True)
    assert saved_pairs(tmp_path / "real") == {"default": ("THEIRS", "their%secret"), "bob": (ACCESS_KEY, SECRET_KEY)}


def test_a_file_of_release_1_is_recognised(sim, user, file):
    file.write_text((ROOT / "tests/stored/credentials").read_text())
    user().fails("belongs to another SVM (0e1d2c3b")
    user(name="ann", profile="bob").fails("another SVM")
    file.write_text(file.read_text().replace("0e1d2c3b-4a59-4687-9a5b-4c3d2e1f0a9b", sim.ontap.svm.uuid))
    user(name="ann", profile="bob").fails("belongs to user bob")
    user().ok(changed=True)


@pytest.mark.parametrize("in_batch", [False, True])
def test_a_hand_written_profile_is_still_ours_after_its_secret_was_lost(sim, call, user, file, in_batch):
    file.write_text(f"[bob]\naws_access_key_id = {sim.ontap.svm.add_user('bob')['access_key']}\n")
    sim.inject(method="PATCH", drop=True, applied=True, times=99)
    args = {"name": "bob", "regenerate_keys": True}
    lost = call("ontap_s3_user_batch", users=[args], credentials_file=str(file)) if in_batch else user(**args)
    lost.fails("never arrived", changed=True)
    sim.faults.clear()
    user(rotate_unsaved=True).ok(changed=True)
    assert saved_pairs(file) == {"bob": sim.ontap.svm.pair("bob")}


def test_deleting_finds_our_profile_under_any_name(user, file):
    file.write_text("[prod]\n  [other]\n  region = eu\n")
    user(profile="prod").ok(changed=True)
    assert profiles(file)["other"] == {"region": "eu"}
    user(state="absent").ok(changed=True)
    assert list(profiles(file)) == ["other"]


def test_a_key_in_quotes_counts_as_saved(sim, user, file):
    key = sim.ontap.svm.add_user("bob")
    file.write_text(f'[bob]\naws_access_key_id = "{key["access_key"]}"\naws_secret_access_key = "{key["secret_key"]}"')
    user(rotate_unsaved=True).ok(changed=False)
