---
s3_key_rotation_svm: ""
s3_key_rotation_astra_bucket: ""
s3_key_rotation_astra_credential: ""
s3_key_rotation_time_to_live: 90d
s3_key_rotation_rotate_within: 7d
s3_key_rotation_credentials_file: >-
  {{ '' if not storageops_kept_folder | default('')
     else 'credentials' if inventory_hostname == 'localhost' else inventory_hostname ~ '.credentials' }}
s3_key_rotation_profile: ""
s3_key_rotation_second_key: true
s3_key_rotation_revoked_keys: []
