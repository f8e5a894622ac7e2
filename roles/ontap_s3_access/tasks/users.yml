---
- name: Run the batch of users, to {{ _ontap_s3_access_verb }}
  storageops.netapp.ontap_s3_user_batch:
    users: "{{ ontap_s3_access_users }}"
    purge: "{{ ontap_s3_access_purge }}"
    keep: "{{ ontap_s3_access_keep }}"
    credentials_file: "{{ _ontap_s3_access_file if ontap_s3_access_credentials_file | default('') else omit }}"
    return_secrets: false
  when: ontap_s3_access_users | length > 0 or ontap_s3_access_purge | bool
  register: _ontap_s3_access_batch
  changed_when: _ontap_s3_access_verb == 'apply' and _ontap_s3_access_batch is changed
