---
- name: Make groups {{ _ontap_s3_access_state }}
  storageops.netapp.ontap_s3_group:
    name: "{{ _ontap_s3_access_entry.name }}"
    state: "{{ _ontap_s3_access_state }}"
    comment: "{{ omit if _ontap_s3_access_entry.get('comment') is none else _ontap_s3_access_entry.comment }}"
    users: "{{ omit if _ontap_s3_access_entry.get('users') is none else _ontap_s3_access_entry.users }}"
    policies: "{{ omit if _ontap_s3_access_entry.get('policies') is none else _ontap_s3_access_entry.policies }}"
    append: "{{ _ontap_s3_access_entry.get('append', false) }}"
  when: _ontap_s3_access_entry.state | default('present') == _ontap_s3_access_state
  loop: "{{ ontap_s3_access_groups }}"
  loop_control:
    loop_var: _ontap_s3_access_entry
    label: "{{ _ontap_s3_access_entry.name }}"
