---
# The credential's revision is the access key that it holds. So the three stores together show where an
# interrupted run stopped, and the role needs no state of its own.
- name: Look for a key that an earlier run saved
  ansible.builtin.import_tasks: read_file.yml

- name: Decide what is left to do
  ansible.builtin.set_fact:
    _s3_key_rotation_step: >-
      {{ _s3_key_rotation_users[0] | storageops.netapp.s3_rotation_step(
           _s3_key_rotation_credentials[0].revision, _s3_key_rotation_saved | list,
           s3_key_rotation_rotate_within, s3_key_rotation_second_key | bool) }}

- name: Make a new key and save it
  storageops.netapp.ontap_s3_user:
    name: "{{ s3_key_rotation_user }}"
    key_id: "{{ _s3_key_rotation_step.key_id }}"
    key_time_to_live: "{{ s3_key_rotation_time_to_live }}"
    rotate_within: "{{ s3_key_rotation_rotate_within }}"
    # Not regenerate_keys: if an overlapping run has just made and saved this key, that one is delivered.
    rotate_unsaved: true
    credentials_file: "{{ _s3_key_rotation_file if _s3_key_rotation_has_file | bool else omit }}"
    profile: "{{ s3_key_rotation_profile | default(omit, true) }}"
    return_secrets: false
  register: _s3_key_rotation_made
  when: _s3_key_rotation_step.action == 'rotate'

- name: Fetch the key to deliver
  ansible.builtin.import_tasks: read_file.yml
  when: _s3_key_rotation_step.action != 'none'

- name: Give the key to Astra
  storageops.netapp.astra_credential:
    id: "{{ _s3_key_rotation_credentials[0].id }}"
    key_store:
      accessKey: "{{ _s3_key_rotation_access_key }}"
      accessSecret: "{{ '(new secret)' if ansible_check_mode else _s3_key_rotation_saved[_s3_key_rotation_access_key] }}"
    revision: "{{ _s3_key_rotation_access_key }}"
  vars:
    _s3_key_rotation_access_key: >-
      {{ _s3_key_rotation_step.access_key | default(_s3_key_rotation_made.access_key | default('(new key)')) }}
  when: _s3_key_rotation_step.action != 'none'

- name: Point out an old key that never expires
  ansible.builtin.debug:
    msg: >-
      Key {{ _s3_key_rotation_lasting[0].id }} of {{ s3_key_rotation_user }} never expires, and stays valid until the
      next rotation. To end it sooner, use ontap_s3_user with delete_keys and key_id.
  vars:
    _s3_key_rotation_lasting: >-
      {{ _s3_key_rotation_made.user.access_keys | default([]) | rejectattr('expiry_time', 'defined')
         | rejectattr('id', 'eq', _s3_key_rotation_step.key_id) | list }}
  when: _s3_key_rotation_step.action == 'rotate' and _s3_key_rotation_lasting | length > 0
