"""Statements and buckets in few words, as both the simulator and a declaration take them."""


def says(resources, actions="GetObject", effect="allow", **more):
    return {"sid": "", "effect": effect, "actions": actions.split(), "resources": resources.split(), **more}


def bucket(name, *statements):
    return {"name": name, "policy": {"statements": list(statements)}}
