---
- name: Read the SVM
  module_defaults:
    group/storageops.netapp.ontap_roles: "{{ {'svm': ontap_s3_audit_svm} if ontap_s3_audit_svm else {} }}"
  storageops.netapp.ontap_s3_access_info:
    expiring_within: "{{ ontap_s3_audit_expiring_within }}"
  register: _ontap_s3_audit_found

- name: Create the folder  # noqa: risky-file-permissions (one that exists keeps its mode, and the files have their own)
  ansible.builtin.file:
    path: "{{ _ontap_s3_audit_folder }}"
    state: directory

- name: Write access.yml
  ansible.builtin.template:
    src: access.yml.j2
    dest: "{{ _ontap_s3_audit_folder }}/access.yml"
    mode: "0600"

- name: Write report.html
  ansible.builtin.template:
    src: report.html.j2
    dest: "{{ _ontap_s3_audit_folder }}/report.html"
    mode: "0600"
  diff: false

- name: Fail for the findings that must not be
  ansible.builtin.fail:
    msg: >-
      {{ _ontap_s3_audit_failing | length }} of the findings are of a kind in ontap_s3_audit_fail_on.
      {{ _ontap_s3_audit_failing[:10] | map(attribute='msg') | join(' ') }}
      See {{ _ontap_s3_audit_folder }}/report.html.
  when: _ontap_s3_audit_failing | length > 0
