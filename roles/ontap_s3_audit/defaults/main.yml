---
ontap_s3_audit_svm: ""
ontap_s3_audit_dest: "{{ 'audit/' ~ inventory_hostname if storageops_kept_folder is defined else 's3-audit' }}"
ontap_s3_audit_expiring_within: 14d
ontap_s3_audit_fail_on: []
