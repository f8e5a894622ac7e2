---
- name: Converge
  hosts: localhost
  gather_facts: false
  vars:
    s3_key_rotation_user: backup
    s3_key_rotation_astra_bucket: backups
    s3_key_rotation_credentials_file: "{{ scratch }}/credentials"
  roles:
    - storageops.netapp.s3_key_rotation
