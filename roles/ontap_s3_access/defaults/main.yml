---
ontap_s3_access_policies: []
ontap_s3_access_groups: []
ontap_s3_access_users: []
ontap_s3_access_purge: false
ontap_s3_access_keep: []
