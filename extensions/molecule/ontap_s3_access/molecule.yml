---
scenario:
  name: ontap_s3_access
