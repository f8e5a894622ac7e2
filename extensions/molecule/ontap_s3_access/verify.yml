---
- name: Verify
  hosts: localhost
  gather_facts: false
  tasks:
    - name: Ask the server
      ansible.builtin.import_tasks: ../ask_server.yml

    - name: Compare
      ansible.builtin.assert:
        that:
          - svm.users | sort == ['analytics', 'backup', 'root']
          - svm.groups.backup.policies == ['backups-rw']
          - svm.groups.readers.users == ['analytics']
          - svm.users.backup['keys']['1'].secret_key in lookup('ansible.builtin.file', scratch ~ '/credentials')
      vars:
        svm: "{{ server.json.svms.svm1 }}"
