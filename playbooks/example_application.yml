---
# Takes an application from nothing to a bucket and a saved key, and audits the SVM.
# The login and the SVM come from the ONTAP_* environment variables. On a real SVM, try it with --check --diff first.
- name: Give an application a bucket and a key
  hosts: localhost
  connection: local
  gather_facts: false
  vars:
    ansible_python_interpreter: "{{ ansible_playbook_python }}"
    example_folder: "{{ '.' | realpath }}"
  tasks:
    - name: Have an S3 server
      storageops.netapp.ontap_s3_server:
        name: s3.example.org
        certificate_name: s3-cert

    - name: Have the application's bucket, user and access
      storageops.netapp.ontap_s3_access:
        buckets:
          - {name: shop-media, size: 500GB}
        users:
          - {name: shop, comment: The web shop, key_time_to_live: 90d, rotate_within: 7d}
        policies:
          - name: shop-rw
            statements:
              - effect: allow
                actions: [GetObject, PutObject, DeleteObject, ListBucket]
                resources: [shop-media, shop-media/*]
        groups:
          - {name: shop, users: [shop], policies: [shop-rw]}
        credentials_file: "{{ example_folder }}/example-credentials"

    - name: Write the audit page
      ansible.builtin.import_role:
        name: storageops.netapp.ontap_s3_audit
      vars:
        ontap_s3_audit_dest: "{{ example_folder }}/example-output/audit"
      when: not ansible_check_mode  # There may be no S3 server to read yet.
