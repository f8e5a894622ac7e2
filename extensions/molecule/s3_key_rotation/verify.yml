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
          - in_astra.accessKey == new_key.access_key
          - in_astra.accessSecret == new_key.secret_key
          - server.json.buckets.backups.credentialID == server.json.credentials['backups-' ~ new_key.access_key].id
          - new_key.time_to_live == 'P90D'
      vars:
        in_astra: "{{ server.json.credentials['backups-' ~ new_key.access_key].secret }}"
        new_key: "{{ server.json.svms.svm1.users.backup['keys']['2'] }}"
