---
- name: Make groups {{ _ontap_s3_access_state }}
  storageops.netapp.ontap_s3_group:
    name: "{{ _ontap_s3_access_entry.name }}"
    state: "{{ _ontap_s3_access_state }}"
    comment: "{{ _ontap_s3_access_entry.comment | default(omit) }}"
    users: "{{ _ontap_s3_access_entry.users | default(omit) }}"
    policies: "{{ _ontap_s3_access_entry.policies | default(omit) }}"
    append: "{{ _ontap_s3_access_entry.get('append', false) }}"
  when: _ontap_s3_access_entry.state | default('present') == _ontap_s3_access_state
  loop: "{{ ontap_s3_access_groups }}"
  loop_control:
    loop_var: _ontap_s3_access_entry
    label: "{{ _ontap_s3_access_entry.name }}"
