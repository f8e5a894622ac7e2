---
- name: Rotate the key if it is due
  module_defaults:
    group/storageops.netapp.ontap_roles: "{{ _s3_key_rotation_svm_option }}"
  block:
    - name: Find the Astra credential
      storageops.netapp.astra_credential_info:
        name: "{{ s3_key_rotation_astra_credential }}"
        key_type: s3
      register: _s3_key_rotation_astra

    - name: Find the S3 user
      storageops.netapp.ontap_s3_user_info:
        name: "{{ s3_key_rotation_user }}"
      register: _s3_key_rotation_ontap

    # In check mode, an earlier task may only have pretended to create them, so there it is no failure.
    - name: Stop unless both exist
      ansible.builtin.debug:
        msg: >-
          Found {{ _s3_key_rotation_credentials | length }} Astra credentials of type s3 named
          {{ s3_key_rotation_astra_credential }}, and {{ _s3_key_rotation_users | length }} S3 users named
          {{ s3_key_rotation_user }}. A rotation needs exactly one of each, so no key was touched.
          Correct the names, or create what is missing.
      when: _s3_key_rotation_credentials | length != 1 or _s3_key_rotation_users | length != 1
      changed_when: ansible_check_mode
      failed_when: not ansible_check_mode or _s3_key_rotation_credentials | length > 1

    - name: Rotate and deliver
      ansible.builtin.import_tasks: rotate.yml
      when: _s3_key_rotation_credentials | length == 1 and _s3_key_rotation_users | length == 1
