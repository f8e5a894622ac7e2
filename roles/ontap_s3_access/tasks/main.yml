---
- name: Declare access
  module_defaults:
    group/storageops.netapp.ontap_roles: "{{ _ontap_s3_access_svm_option }}"
  block:
    # A group can name only users and policies that exist, and they can go only once no group names them.
    - name: Create and update policies
      ansible.builtin.import_tasks: policies.yml
      vars:
        _ontap_s3_access_state: present

    - name: Delete groups
      ansible.builtin.import_tasks: groups.yml
      vars:
        _ontap_s3_access_state: absent

    - name: Take leaving users out of their groups
      ansible.builtin.import_tasks: leavers.yml
      # In check mode, the groups' own task reports these changes.
      when: not ansible_check_mode and ontap_s3_access_groups | length > 0

    - name: Create, update and delete users
      storageops.netapp.ontap_s3_user_batch:
        users: "{{ ontap_s3_access_users }}"
        purge: "{{ ontap_s3_access_purge }}"
        keep: "{{ ontap_s3_access_keep }}"
        credentials_file: "{{ _ontap_s3_access_file if ontap_s3_access_credentials_file | default('') else omit }}"
        return_secrets: false
      when: ontap_s3_access_users | length > 0 or ontap_s3_access_purge | bool

    - name: Create and update groups
      ansible.builtin.import_tasks: groups.yml
      vars:
        _ontap_s3_access_state: present

    - name: Delete policies
      ansible.builtin.import_tasks: policies.yml
      vars:
        _ontap_s3_access_state: absent
