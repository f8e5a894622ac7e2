---
# The loop runs over positions, because Ansible prints each loop item, and these hold secrets.
- name: Make credentials {{ _astra_config_state }}
  storageops.netapp.astra_credential:
    name: "{{ _astra_config_entry.name | default(omit) }}"
    id: "{{ _astra_config_entry.id | default(omit) }}"
    state: "{{ _astra_config_state }}"
    key_type: "{{ _astra_config_entry.key_type | default(omit) }}"
    key_store: "{{ _astra_config_entry.key_store | default(omit) }}"
    revision: "{{ _astra_config_entry.revision | default(omit) }}"
    labels: "{{ _astra_config_entry.labels | default(omit) }}"
  vars:
    _astra_config_entry: "{{ astra_config_credentials[_astra_config_position] }}"
  when: _astra_config_entry.state | default('present') == _astra_config_state
  loop: "{{ range(astra_config_credentials | length) | list }}"
  loop_control:
    loop_var: _astra_config_position
    label: "{{ _astra_config_entry.name | default(_astra_config_position) }}"
