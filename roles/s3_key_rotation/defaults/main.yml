---
s3_key_rotation_svm: ""
s3_key_rotation_astra_bucket: ""
s3_key_rotation_astra_credential: ""
s3_key_rotation_time_to_live: 90d
s3_key_rotation_rotate_within: 7d
s3_key_rotation_credentials_file: ""
s3_key_rotation_profile: ""
s3_key_rotation_second_key: true
