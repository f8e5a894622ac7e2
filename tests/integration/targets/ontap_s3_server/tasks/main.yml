---
- name: Change the S3 server
  when: lab_ontap | length > 0 and 'server' in lab_allow
  module_defaults:
    group/storageops.netapp.ontap: "{{ lab_ontap }}"
  block:
    - name: Read the server
      storageops.netapp.ontap_s3_server_info:
      register: lab_before

    - name: Change its comment
      storageops.netapp.ontap_s3_server: &server
        comment: "{{ lab_scratch }}"
      register: lab_first
      failed_when: lab_first is failed or lab_first is not changed

    - name: Find nothing left to do for the server
      storageops.netapp.ontap_s3_server: *server
      register: lab_again
      failed_when: lab_again is failed or lab_again is changed
  always:
    - name: Put the comment back
      storageops.netapp.ontap_s3_server:
        comment: "{{ lab_before.servers[0].comment | default('') }}"
      when: lab_before.servers | default([]) | length > 0
