---
ontap_s3_audit_svm: ""
ontap_s3_audit_dest: s3-audit
ontap_s3_audit_expiring_within: 14d
ontap_s3_audit_fail_on: []
