---
astra_support_case_dest: >-
  ~/astra-support-cases/{{ astra_support_case_name | string | regex_replace('[^A-Za-z0-9_-]', '_') }}
astra_support_case_since: 24h
astra_support_case_upload: false
