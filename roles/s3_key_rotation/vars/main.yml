---
_s3_key_rotation_file: >-
  {{ s3_key_rotation_credentials_file if s3_key_rotation_credentials_file is match('[/~$]')
     else [storageops_netapp_base_dir | default('.'), s3_key_rotation_credentials_file] | path_join }}
_s3_key_rotation_has_file: "{{ s3_key_rotation_credentials_file | default('', true) | length > 0 }}"
# Only ever used in place: as a fact, these secrets would be printed.
_s3_key_rotation_saved: "{{ _s3_key_rotation_slurped.content | default('') | storageops.netapp.s3_saved_keys }}"
_s3_key_rotation_credentials: "{{ _s3_key_rotation_astra.credentials }}"
# ONTAP reads the name as a pattern, whose matches are other users.
_s3_key_rotation_users: "{{ [] if s3_key_rotation_user is search('[*|!<>]|[.][.]') else _s3_key_rotation_ontap.users }}"
_s3_key_rotation_svm_option: "{{ {'svm': s3_key_rotation_svm} if s3_key_rotation_svm | default('') else {} }}"
