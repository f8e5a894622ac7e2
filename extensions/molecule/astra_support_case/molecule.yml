---
scenario:
  name: astra_support_case
