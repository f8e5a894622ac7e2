---
name: NetApp ONTAP S3
inputs:
  fields:
    - {id: hostname, label: Hostname, type: string, help_text: Leave empty if the inventory sets ontap_hostname.}
    - {id: svm, label: SVM, type: string}
    - {id: username, label: Username, type: string, help_text: Fill in one login of the three.}
    - {id: password, label: Password, type: string, secret: true}
    - {id: client_certificate, label: Client certificate (PEM), type: string, multiline: true}
    - {id: client_key, label: Client key (PEM), type: string, multiline: true, secret: true}
    - {id: api_token, label: OAuth token, type: string, secret: true}
    - {id: ca_certificate, label: CA certificate (PEM), type: string, multiline: true}
    - {id: tls_server_name, label: Name in the certificate, type: string, help_text: Only if it is not the hostname.}
    - {id: skip_verification, label: Do not verify the certificate, type: boolean}
  required: []
injectors:
  file:
    template.ontap_ca: "{{ ca_certificate }}"
    template.ontap_certificate: "{{ client_certificate }}"
    template.ontap_key: "{{ client_key }}"
  env:
    ONTAP_HOSTNAME: "{{ hostname }}"
    ONTAP_SVM: "{{ svm }}"
    ONTAP_USERNAME: "{{ username }}"
    ONTAP_PASSWORD: "{{ password }}"
    ONTAP_CERT_FILEPATH: "{{ tower.filename.ontap_certificate if client_certificate else '' }}"
    ONTAP_KEY_FILEPATH: "{{ tower.filename.ontap_key if client_key else '' }}"
    ONTAP_API_TOKEN: "{{ api_token }}"
    ONTAP_CA_PATH: "{{ tower.filename.ontap_ca if ca_certificate else '' }}"
    ONTAP_TLS_SERVER_NAME: "{{ tls_server_name }}"
    ONTAP_VALIDATE_CERTS: "{{ 'false' if skip_verification else 'true' }}"
