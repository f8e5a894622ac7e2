# Copyright (c) storageops.netapp contributors
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations


class ModuleDocFragment:
    DOCUMENTATION = r"""
requirements:
  - requests
notes:
  - Log in with a password, a certificate or a token. A token that is bound to a certificate needs both.
  - A login in the task or in C(module_defaults) wins over one in the environment.
options:
  hostname:
    description:
      - The address of the cluster or of the SVM, as C(host), C(host:port), an IPv6 address, or an C(https://) URL.
      - Required, here or as E(ONTAP_HOSTNAME).
    type: str
  validate_certs:
    description:
      - Whether to verify the server's certificate.
      - Falls back to E(ONTAP_VALIDATE_CERTS), which does not turn off a O(ca_path) that the task sets.
    type: bool
    default: true
  ca_path:
    description:
      - A file of CA certificates (PEM or DER), or a hashed folder of them, to trust instead of the system's store.
      - Falls back to E(ONTAP_CA_PATH).
    type: path
  tls_server_name:
    description:
      - The name to look for in the server's certificate, where O(hostname) is an address that it does not list.
      - Falls back to E(ONTAP_TLS_SERVER_NAME).
    type: str
  request_timeout:
    description: Seconds, or a duration such as V(2m), to wait for each reply. Falls back to E(ONTAP_REQUEST_TIMEOUT).
    type: raw
    default: 60
  max_retries:
    description: How often to try again after a passing fault. Falls back to E(ONTAP_MAX_RETRIES).
    type: int
    default: 4
  http_port:
    description: Another way to give the port. Falls back to E(ONTAP_HTTP_PORT).
    type: int
  username:
    description: The account to log in with, together with O(password). Falls back to E(ONTAP_USERNAME).
    type: str
    aliases: [user]
  password:
    description: The password of O(username). Falls back to E(ONTAP_PASSWORD).
    type: str
    aliases: [pass]
  cert_filepath:
    description: A PEM client certificate to log in with. Falls back to E(ONTAP_CERT_FILEPATH).
    type: path
  key_filepath:
    description: The private key of O(cert_filepath), unless that file holds it. Falls back to E(ONTAP_KEY_FILEPATH).
    type: path
  api_token:
    description: An OAuth 2.0 access token to log in with. Falls back to E(ONTAP_API_TOKEN).
    type: str
  svm:
    description:
      - The SVM's name or UUID. Required, here or as E(ONTAP_SVM).
      - With a UUID, the login needs no access outside C(/api/protocols/s3/services/).
    type: str
    aliases: [vserver]
"""

    NAMED = r"""
options:
  name:
    description: The name, of the characters C(0-9 A-Z a-z _ + = , . @ -).
    type: str
    required: true
  state:
    description: Whether it should exist.
    type: str
    choices: [present, absent]
    default: present
  comment:
    description: A comment of up to 256 characters. An empty string clears it.
    type: str
"""

    KEYRING = r"""
options:
  credentials_file:
    description:
      - An AWS shared credentials file to save new keys in, instead of returning their secrets.
      - Its folder must exist. The file is proved writable before any key is made.
      - It keeps its other profiles, its comments and its permissions. A new file, and one that everyone could read,
        gets the mode C(0600).
      - Deleting a user or its keys removes the profile that holds them.
    type: path
  return_secrets:
    description:
      - With V(false), no result holds a secret key, even if saving it fails. Making a key then needs
        O(credentials_file).
    type: bool
    default: true
"""
