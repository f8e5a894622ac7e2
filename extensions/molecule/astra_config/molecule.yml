---
scenario:
  name: astra_config
