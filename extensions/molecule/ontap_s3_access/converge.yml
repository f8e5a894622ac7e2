---
- name: Converge
  hosts: localhost
  gather_facts: false
  vars:
    ontap_s3_access_svm: svm1
    ontap_s3_access_policies:
      - name: backups-rw
        statements:
          - {sid: 1, effect: allow, actions: ["*"], resources: [backups, backups/*]}
    ontap_s3_access_users:
      - analytics
      - {name: backup, key_time_to_live: 90d, rotate_within: 7d}
    ontap_s3_access_groups:
      - {name: backup, users: [backup], policies: [backups-rw]}
      - {name: readers, users: [analytics], policies: [ReadOnlyAccess], append: true}
    ontap_s3_access_credentials_file: "{{ scratch }}/credentials"
    ontap_s3_access_purge: true
  roles:
    - storageops.netapp.ontap_s3_access
