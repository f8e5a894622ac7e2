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
          - held.credentials['ldap-bind'].secret.password == 'ldap-secret-1'
          - held.settings['astra.account.smtp'].currentConfig.credential == held.credentials['smtp-login'].id
          - held.settings['astra.account.ldap'].currentConfig.credentialId == held.credentials['ldap-bind'].id
          - held.settings['astra.account.ldap'].currentConfig.isEnabled == 'true'
          - held.buckets.backups.credentialID == held.credentials['backups-key'].id
          - held.subscriptions | map(attribute='namespaceLimit') | list == [50]
      vars:
        held: "{{ server.json }}"
