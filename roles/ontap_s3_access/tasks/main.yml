---
- name: Declare access
  module_defaults:
    group/storageops.netapp.ontap_roles: "{{ {'svm': ontap_s3_access_svm} if ontap_s3_access_svm else {} }}"
  storageops.netapp.ontap_s3_access:
    policies: "{{ ontap_s3_access_policies }}"
    users: "{{ ontap_s3_access_users }}"
    groups: "{{ ontap_s3_access_groups }}"
    buckets: "{{ ontap_s3_access_buckets }}"
    credentials_file: "{{ ontap_s3_access_credentials_file | storageops.netapp.in_base_dir }}"
    return_secrets: "{{ ontap_s3_access_return_secrets }}"
    purge: "{{ ontap_s3_access_purge }}"
    purge_groups: "{{ ontap_s3_access_purge_groups }}"
    purge_policies: "{{ ontap_s3_access_purge_policies }}"
    keep: "{{ ontap_s3_access_keep }}"
    concurrency: "{{ ontap_s3_access_concurrency }}"
  register: ontap_s3_access_result
