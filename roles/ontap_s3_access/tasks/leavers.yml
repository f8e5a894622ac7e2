---
- name: Read the groups
  storageops.netapp.ontap_s3_group_info:
  register: _ontap_s3_access_found

- name: Keep only the members that stay
  storageops.netapp.ontap_s3_group:
    name: "{{ _ontap_s3_access_entry.name }}"
    users: "{{ _ontap_s3_access_members | select('in', _ontap_s3_access_staying) | list }}"
  vars:
    _ontap_s3_access_members: >-
      {{ _ontap_s3_access_found.groups | selectattr('name', 'eq', _ontap_s3_access_entry.name)
         | map(attribute='users') | flatten }}
    _ontap_s3_access_staying: >-
      {{ _ontap_s3_access_entry.users.split(',') if _ontap_s3_access_entry.users is string
         else _ontap_s3_access_entry.users }}
  when:
    - _ontap_s3_access_entry.get('users') is not none
    - not _ontap_s3_access_entry.get('append', false) | bool
    - _ontap_s3_access_members | reject('in', _ontap_s3_access_staying) | list | length > 0
    # ONTAP refuses a group without users.
    - _ontap_s3_access_members | select('in', _ontap_s3_access_staying) | list | length > 0
  loop: "{{ ontap_s3_access_groups }}"
  loop_control:
    loop_var: _ontap_s3_access_entry
    label: "{{ _ontap_s3_access_entry.name }}"
