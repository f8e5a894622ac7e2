---
- name: Make policies {{ _ontap_s3_access_state }}
  storageops.netapp.ontap_s3_policy:
    name: "{{ _ontap_s3_access_entry.name }}"
    state: "{{ _ontap_s3_access_state }}"
    comment: "{{ _ontap_s3_access_entry.comment | default(omit) }}"
    statements: "{{ _ontap_s3_access_entry.statements | default(omit) }}"
  when: _ontap_s3_access_entry.state | default('present') == _ontap_s3_access_state
  loop: "{{ ontap_s3_access_policies }}"
  loop_control:
    loop_var: _ontap_s3_access_entry
    label: "{{ _ontap_s3_access_entry.name }}"
