---
- name: Make policies {{ _ontap_s3_access_state }}
  storageops.netapp.ontap_s3_policy:
    name: "{{ _ontap_s3_access_entry.name }}"
    state: "{{ _ontap_s3_access_state }}"
    comment: "{{ omit if _ontap_s3_access_entry.get('comment') is none else _ontap_s3_access_entry.comment }}"
    statements: "{{ omit if _ontap_s3_access_entry.get('statements') is none else _ontap_s3_access_entry.statements }}"
  when: _ontap_s3_access_entry.state | default('present') == _ontap_s3_access_state
  loop: "{{ ontap_s3_access_policies }}"
  loop_control:
    loop_var: _ontap_s3_access_entry
    label: "{{ _ontap_s3_access_entry.name }}"
