---
# For the Event-Driven Ansible controller. It has no inventory for run_playbook, so this launches a job in AWX.
- name: Launch a support case job for each critical Astra incident
  hosts: all
  sources:
    # The login comes from the ASTRA_* environment variables, which the credential sets.
    - storageops.netapp.astra_events:
        severity: [critical]
        interval: "{{ astra_events_interval | default(10) }}"
  rules:
    - name: Launch one job for each incident
      # The id becomes an Ansible variable, so nothing but a UUID may pass.
      condition: event.correlation_id is regex("^[0-9a-f-]{36}$")
      throttle:
        once_within: 1 hour
        group_by_attributes:
          - event.correlation_id
      action:
        run_job_template:
          name: Gather a support case
          organization: "{{ awx_organization | default('Default') }}"
          include_events: false
          job_args:
            extra_vars:
              astra_support_case_name: "{{ event.correlation_id }}"
