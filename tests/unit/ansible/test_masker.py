from ansible_collections.storageops.netapp.plugins.module_utils._ansible.masking import MASK, Masker
from hypothesis import given
from hypothesis import strategies as st


@given(st.sets(st.text("abc", min_size=1, max_size=4), max_size=60), st.text("abc ", max_size=12))
def test_no_secret_is_left_however_many_there_are(secrets, text):
    masked = Masker(secrets).text(text)
    assert not any(secret in masked for secret in secrets)
    assert (MASK in masked) == any(secret in text for secret in secrets)


def test_the_work_for_a_text_does_not_grow_with_the_number_of_secrets():
    class Counting(str):
        searches = 0

        def replace(self, *_args):
            Counting.searches += 1
            return self

    Masker(f"{number:040}" for number in range(3000)).text(Counting(f"user {7:040}"))
    assert Counting.searches == 1
