---
_ontap_s3_access_file: >-
  {{ ontap_s3_access_credentials_file if ontap_s3_access_credentials_file is match('[/~$]')
     else [storageops_netapp_base_dir | default('.'), ontap_s3_access_credentials_file] | path_join }}
_ontap_s3_access_svm_option: "{{ {'svm': ontap_s3_access_svm} if ontap_s3_access_svm | default('') else {} }}"
