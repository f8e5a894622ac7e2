---
# Sets up AWX for this collection. Needs the awx.awx collection, and its CONTROLLER_* environment variables.
# The project must hold a copy of the collection's playbooks/<role>.yml for each role.
- name: Set up AWX
  hosts: localhost
  connection: local
  gather_facts: false
  vars:
    awx_organization: Default
    awx_project: Storage
    awx_inventory: Storage
    awx_image: registry.example.org/storageops-netapp-ee:latest
    awx_kept_folder: /var/lib/storageops
    awx_templates:
      - {name: Configure Astra, role: astra_config, credentials: [Astra]}
      - {name: Declare S3 access, role: ontap_s3_access, credentials: [ONTAP]}
      - name: Audit S3 access
        role: ontap_s3_audit
        credentials: [ONTAP]
        extra_vars:
          storageops_kept_folder: "{{ awx_kept_folder }}"
          # With !unsafe, the template reaches AWX as it is written, and each job fills it in.
          ontap_s3_audit_dest: !unsafe "{{ storageops_kept_folder }}/audit/{{ inventory_hostname }}"
      - name: Rotate the backup key
        role: s3_key_rotation
        credentials: [Astra, ONTAP]
        extra_vars:
          s3_key_rotation_user: backup
          s3_key_rotation_astra_bucket: backups
          s3_key_rotation_credentials_file: "{{ awx_kept_folder }}/credentials"
      - name: Gather a support case
        role: astra_support_case
        credentials: [Astra]
        extra_vars:
          storageops_kept_folder: "{{ awx_kept_folder }}"
          astra_support_case_dest: !unsafe >-
            {{ storageops_kept_folder }}/cases/{{
            astra_support_case_name | string | regex_replace('[^A-Za-z0-9_-]', '_') }}
        survey:
          name: Support case
          description: What to gather
          spec:
            - {variable: astra_support_case_name, question_name: Case number, type: text, required: true}
            - variable: astra_support_case_since
              question_name: How far back
              type: multiplechoice
              choices: [2h, 24h, 3d, 7d]
              default: 24h
              required: true
            - variable: astra_support_case_upload
              question_name: Upload to NetApp
              type: multiplechoice
              choices: ["false", "true"]
              default: "false"
              required: true
  tasks:
    - name: Add the credential types
      awx.awx.credential_type:
        name: "{{ definition.name }}"
        kind: cloud
        inputs: "{{ definition.inputs }}"
        injectors: "{{ definition.injectors }}"
      vars:
        # What a lookup returns is not templated, so the injectors reach AWX as they are written.
        definition: "{{ lookup('ansible.builtin.file', 'credential_types/' ~ item ~ '.yml') | from_yaml }}"
      loop: [astra, ontap]

    - name: Add the credentials, to be filled in in AWX
      awx.awx.credential:
        name: "{{ item.name }}"
        organization: "{{ awx_organization }}"
        credential_type: "{{ item.type }}"
        state: exists
      loop:
        - {name: Astra, type: NetApp Astra Control}
        - {name: ONTAP, type: NetApp ONTAP S3}

    - name: Add the execution environment
      awx.awx.execution_environment:
        name: storageops.netapp
        image: "{{ awx_image }}"

    - name: Add the job templates
      awx.awx.job_template:
        name: "{{ item.name }}"
        organization: "{{ awx_organization }}"
        project: "{{ awx_project }}"
        inventory: "{{ awx_inventory }}"
        playbook: playbooks/{{ item.role }}.yml
        execution_environment: storageops.netapp
        credentials: "{{ item.credentials }}"
        extra_vars: "{{ item.extra_vars | default(omit) }}"
        survey_enabled: "{{ item.survey is defined }}"
        survey_spec: "{{ item.survey | default(omit) }}"
        diff_mode: true
        ask_job_type_on_launch: true
      loop: "{{ awx_templates }}"
      loop_control:
        label: "{{ item.name }}"

    - name: Add the nightly rotation, to be enabled in AWX once its variables name your user and bucket
      awx.awx.schedule:
        name: Nightly
        unified_job_template: Rotate the backup key
        organization: "{{ awx_organization }}"
        rrule: DTSTART:20260101T030000Z RRULE:FREQ=DAILY;INTERVAL=1
        enabled: false
        state: exists  # A second run must not disable it again.
