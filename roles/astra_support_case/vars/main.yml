---
_astra_support_case_folder: >-
  {{ astra_support_case_dest if astra_support_case_dest is match('[/~$]')
     else [storageops_netapp_base_dir | default('.'), astra_support_case_dest] | path_join }}
