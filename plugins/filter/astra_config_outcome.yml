---
DOCUMENTATION:
  name: astra_config_outcome
  short_description: Say what the role astra_config changed
  version_added: 1.2.0
  author: storageops.netapp contributors (!UNKNOWN)
  description:
    - Gives what that role prints at its end and hands on.
  options:
    _input:
      description: For each kind, a list that says of each entry whether it changed.
      type: dict
      required: true

EXAMPLES: |
  outcome: "{{ {'settings': [true, false]} | storageops.netapp.astra_config_outcome }}"

RETURN:
  _value:
    description: The lines of a C(summary), and how many of each kind C(changed).
    type: dict
