---
- name: Point the bucket at the credential, and wait until it is available
  storageops.netapp.astra_bucket:
    id: "{{ _s3_key_rotation_bucket }}"
    credential: "{{ _s3_key_rotation_credential or _s3_key_rotation_new_name }}"
