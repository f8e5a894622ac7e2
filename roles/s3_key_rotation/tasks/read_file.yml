---
- name: Read the credentials file
  ansible.builtin.slurp:
    src: "{{ _s3_key_rotation_file }}"
  register: _s3_key_rotation_slurped
  when: _s3_key_rotation_has_file | bool
  # A missing file is normal. An unreadable one is reported, before any key is made, by the task that would make it.
  failed_when: false
  no_log: true
