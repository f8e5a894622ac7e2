---
s3_key_rotation_time_to_live: 90d
s3_key_rotation_rotate_within: 7d
s3_key_rotation_second_key: true
