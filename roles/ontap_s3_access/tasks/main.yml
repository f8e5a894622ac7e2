---
- name: Declare access
  module_defaults:
    group/storageops.netapp.ontap_roles: "{{ _ontap_s3_access_svm_option }}"
  block:
    - name: Validate the users before anyone loses access
      ansible.builtin.import_tasks: users.yml
      vars:
        _ontap_s3_access_verb: validate
      check_mode: true
      diff: false
      when: ontap_s3_access_groups | length > 0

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
      ansible.builtin.import_tasks: users.yml
      vars:
        _ontap_s3_access_verb: apply

    - name: Create and update groups
      ansible.builtin.import_tasks: groups.yml
      vars:
        _ontap_s3_access_state: present

    - name: Delete policies
      ansible.builtin.import_tasks: policies.yml
      vars:
        _ontap_s3_access_state: absent
