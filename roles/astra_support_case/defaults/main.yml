---
astra_support_case_dest: >-
  {{ 'cases' if storageops_kept_folder is defined else '~/astra-support-cases' }}/{{
  astra_support_case_name | string | regex_replace('[^A-Za-z0-9_-]', '_') }}{{
  '/' ~ inventory_hostname if storageops_kept_folder is defined and inventory_hostname != 'localhost' else '' }}
astra_support_case_since: 24h
astra_support_case_upload: false
