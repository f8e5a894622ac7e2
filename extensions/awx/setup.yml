---
# Sets up AWX for this collection. Needs the awx.awx collection, and its CONTROLLER_* environment variables.
# The project must hold a copy of the collection's playbooks/<role>.yml for each role.
# It only adds what is missing, so your edits in AWX stay. To get something anew, delete it there and run this again.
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
    # An extra variable wins over the inventory, so the templates set none of a role's own.
    awx_templates:
      - {name: Configure Astra, role: astra_config, credentials: [Astra], extra_vars: {}}
      - {name: Declare S3 access, role: ontap_s3_access, credentials: [ONTAP]}
      - {name: Audit S3 access, role: ontap_s3_audit, credentials: [ONTAP]}
      - {name: Rotate the backup key, role: s3_key_rotation, credentials: [Astra, ONTAP]}
      - name: Gather a support case
        role: astra_support_case
        credentials: [Astra]
        survey:
          name: Support case
          description: What to gather
          # AWX fills in a default only for a question that is not required.
          spec:
            - {variable: astra_support_case_name, question_name: Case number, type: text, required: true}
            - variable: astra_support_case_since
              question_name: How far back
              type: multiplechoice
              choices: [2h, 24h, 3d, 7d]
              default: 24h
              required: false
            - variable: astra_support_case_upload
              question_name: Upload to NetApp
              type: multiplechoice
              choices: ["false", "true"]
              default: "false"
              required: false
    awx_workflow: Review and apply S3 access
    # Several organizations can have things of one name, so the modules are given ids.
    _awx_ids: "{{ dict(_awx_credentials.results | map(attribute='item.name') | zip(_awx_credentials.results | map(attribute='id', default=0))) }}"
  tasks:
    - name: Look for the project
      awx.awx.project:
        name: "{{ awx_project }}"
        organization: "{{ awx_organization }}"
        state: exists
      check_mode: true
      register: _awx_project
      changed_when: false

    - name: Look for the inventory
      awx.awx.inventory:
        name: "{{ awx_inventory }}"
        organization: "{{ awx_organization }}"
        state: exists
      check_mode: true
      register: _awx_inventory
      changed_when: false

    - name: Stop before the first change if either is missing
      ansible.builtin.fail:
        msg: >-
          The organization {{ awx_organization }} has no {{ item.kind }} named {{ item.name }}. Nothing was changed.
          Create it in AWX, or set awx_{{ item.kind }}.
      when: not item.is_there | bool
      loop:
        - {kind: project, name: "{{ awx_project }}", is_there: "{{ _awx_project.id is defined }}"}
        - {kind: inventory, name: "{{ awx_inventory }}", is_there: "{{ _awx_inventory.id is defined }}"}

    - name: Add the credential types
      awx.awx.credential_type:
        name: "{{ definition.name }}"
        kind: cloud
        inputs: "{{ definition.inputs }}"
        injectors: "{{ definition.injectors }}"
        state: exists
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
      register: _awx_credentials

    - name: Add the execution environment
      awx.awx.execution_environment:
        name: storageops.netapp
        image: "{{ awx_image }}"
        state: exists

    - name: Add the job templates
      awx.awx.job_template:
        name: "{{ item.name }}"
        organization: "{{ awx_organization }}"
        project: "{{ awx_project }}"
        inventory: "{{ _awx_inventory.id | string }}"
        playbook: playbooks/{{ item.role }}.yml
        execution_environment: storageops.netapp
        credentials: "{{ item.credentials | map('extract', _awx_ids) | map('string') | list }}"
        extra_vars: "{{ item.extra_vars | default({'storageops_kept_folder': awx_kept_folder}) }}"
        survey_enabled: "{{ item.survey is defined }}"
        survey_spec: "{{ item.survey | default(omit) }}"
        diff_mode: true
        ask_job_type_on_launch: true
        ask_limit_on_launch: true
        ask_variables_on_launch: true
        state: exists
      loop: "{{ awx_templates }}"
      loop_control:
        label: "{{ item.name }}"

    - name: Add the nightly rotation, to be enabled in AWX once the inventory names your user and bucket
      awx.awx.schedule:
        name: Nightly
        unified_job_template: Rotate the backup key
        organization: "{{ awx_organization }}"
        rrule: DTSTART:20260101T030000Z RRULE:FREQ=DAILY;INTERVAL=1
        enabled: false
        state: exists

    - name: Add the workflow
      awx.awx.workflow_job_template:
        name: "{{ awx_workflow }}"
        organization: "{{ awx_organization }}"
        description: Checks the declaration, waits for an approval, and then applies only the plan that was checked.
        ask_limit_on_launch: true
        ask_variables_on_launch: true
        state: exists

    - name: Add its steps
      awx.awx.workflow_job_template_node:
        workflow_job_template: "{{ awx_workflow }}"
        organization: "{{ awx_organization }}"
        lookup_organization: "{{ awx_organization }}"
        identifier: "{{ item.identifier }}"
        unified_job_template: "{{ omit if item.approval is defined else 'Declare S3 access' }}"
        job_type: "{{ item.job_type | default(omit) }}"
        extra_data: "{{ item.extra_data | default(omit) }}"
        approval_node: "{{ item.approval | default(omit) }}"
        state: exists
      loop:
        - {identifier: Check, job_type: check, then: Approve}
        - identifier: Approve
          approval:
            name: Approve the S3 plan
            description: Open this workflow's job, and then its step Check. The plan is under Artifacts in the Details.
          then: Apply
        - {identifier: Apply, job_type: run, extra_data: {storageops_netapp_approved_only: true}}
      loop_control:
        label: "{{ item.identifier }}"
      register: _awx_steps

    # The module cannot add an approval and its link at once.
    - name: Link the steps  # noqa: no-handler (it is the last task anyway)
      awx.awx.workflow_job_template_node:
        workflow_job_template: "{{ awx_workflow }}"
        organization: "{{ awx_organization }}"
        identifier: "{{ item.identifier }}"
        success_nodes: ["{{ item.then }}"]
      loop: "{{ _awx_steps.results | map(attribute='item') | selectattr('then', 'defined') | list }}"
      loop_control:
        label: "{{ item.identifier }}"
      when: _awx_steps is changed
