import configparser


def profiles(path):
    """A credentials file as the AWS tools read it."""
    parser = configparser.RawConfigParser()
    parser.read(path, encoding="utf-8")
    return {name: dict(parser[name]) for name in parser.sections()}


def saved_pairs(path):
    return {
        name: (held.get("aws_access_key_id"), held.get("aws_secret_access_key"))
        for name, held in profiles(path).items()
    }
