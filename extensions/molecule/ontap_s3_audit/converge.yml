---
- name: Converge
  hosts: localhost
  gather_facts: false
  vars:
    ontap_s3_audit_dest: "{{ scratch }}/audit"
    ontap_s3_audit_fail_on: [anonymous_access]
  roles:
    - storageops.netapp.ontap_s3_audit
