---
scenario:
  name: s3_key_rotation
  test_sequence: [prepare, converge, idempotence, verify]
