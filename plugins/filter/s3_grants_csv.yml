---
DOCUMENTATION:
  name: s3_grants_csv
  short_description: Write the grants of an SVM as CSV
  version_added: 1.2.0
  author: storageops.netapp contributors (!UNKNOWN)
  description:
    - It has a row for each grant, and no cell that a spreadsheet would run as a formula.
  options:
    _input:
      description: The C(grants) of M(storageops.netapp.ontap_s3_access_info).
      type: list
      elements: dict
      required: true

EXAMPLES: |
  content: "{{ found.grants | storageops.netapp.s3_grants_csv }}"

RETURN:
  _value:
    description: CSV text.
    type: str
