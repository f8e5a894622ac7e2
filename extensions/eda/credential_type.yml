---
# For the Event-Driven Ansible controller, which names a credential's files under `eda` where AWX has `tower`.
name: NetApp Astra Control
inputs:
  fields:
    - {id: hostname, label: Hostname, type: string}
    - {id: account_id, label: Account ID, type: string}
    - {id: api_token, label: API token, type: string, secret: true}
    - {id: ca_certificate, label: CA certificate (PEM), type: string, multiline: true}
    - {id: tls_server_name, label: Name in the certificate, type: string, help_text: Only if it is not the hostname.}
    - {id: skip_verification, label: Do not verify the certificate, type: boolean}
  required: [hostname, account_id, api_token]
injectors:
  file:
    # A file sees only the inputs that were filled in, and is not made if it is empty.
    template.astra_ca: "{{ ca_certificate | default('') }}"
  env:
    ASTRA_HOSTNAME: "{{ hostname }}"
    ASTRA_ACCOUNT_ID: "{{ account_id }}"
    ASTRA_API_TOKEN: "{{ api_token }}"
    # ansible-rulebook renders a value that names a file, and knows no input.
    ASTRA_CA_PATH: "{{ eda.filename.astra_ca | default('') }}"
    ASTRA_TLS_SERVER_NAME: "{{ tls_server_name }}"
    ASTRA_VALIDATE_CERTS: "{{ 'false' if skip_verification else 'true' }}"
