---
_ontap_s3_audit_folder: "{{ ontap_s3_audit_dest | storageops.netapp.in_base_dir }}"
_ontap_s3_audit_failing: "{{ _ontap_s3_audit_found.findings | selectattr('kind', 'in', ontap_s3_audit_fail_on) | list }}"
