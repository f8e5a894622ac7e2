---
- name: Converge
  hosts: localhost
  gather_facts: false
  vars:
    astra_support_case_name: case-1
    astra_support_case_dest: "{{ scratch }}/case"
    astra_support_case_upload: true
  roles:
    - storageops.netapp.astra_support_case
