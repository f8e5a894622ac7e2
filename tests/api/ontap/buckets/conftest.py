import pytest


@pytest.fixture
def svm(sim):
    sim.ontap.svm.add_user("bob")
    sim.ontap.svm.add_group("team", ["bob"])
    return sim.ontap.svm


@pytest.fixture
def bucket(svm, call):
    return lambda check=False, **args: call("ontap_s3_bucket", check, **{"name": "data", **args})
