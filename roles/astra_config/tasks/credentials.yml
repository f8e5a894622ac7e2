---
# The loop runs over positions, because Ansible prints each loop item, and these hold secrets.
- name: Make credentials {{ _astra_config_state }}
  storageops.netapp.astra_credential:
    name: "{{ omit if _astra_config_entry.get('name') is none else _astra_config_entry.name }}"
    id: "{{ omit if _astra_config_entry.get('id') is none else _astra_config_entry.id }}"
    state: "{{ _astra_config_state }}"
    key_type: "{{ omit if _astra_config_entry.get('key_type') is none else _astra_config_entry.key_type }}"
    key_store: "{{ omit if _astra_config_entry.get('key_store') is none else _astra_config_entry.key_store }}"
    revision: "{{ omit if _astra_config_entry.get('revision') is none else _astra_config_entry.revision }}"
    labels: "{{ omit if _astra_config_entry.get('labels') is none else _astra_config_entry.labels }}"
  vars:
    _astra_config_entry: "{{ astra_config_credentials[_astra_config_position] }}"
  when: _astra_config_entry.state | default('present') == _astra_config_state
  loop: "{{ range(astra_config_credentials | length) | list }}"
  loop_control:
    loop_var: _astra_config_position
    label: "{{ _astra_config_entry.name | default(_astra_config_position) }}"
