---
scenario:
  name: ontap_s3_audit
  test_sequence: [prepare, converge, idempotence, verify]
