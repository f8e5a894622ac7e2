---
- name: Point the bucket at the credential
  storageops.netapp.astra_bucket:
    id: "{{ _s3_key_rotation_bucket }}"
    credential: "{{ _s3_key_rotation_credential or '(new key)' }}"
    wait: false
  vars:
    _storageops_netapp_if_it_fails: ["{{ _s3_key_rotation_stopped.meanwhile }}"]
  register: _s3_key_rotation_moved

- name: Note its state, which may still be the one from before the move
  ansible.builtin.set_fact:
    _s3_key_rotation_states: >-
      {{ _s3_key_rotation_states | default({})
         | combine({_s3_key_rotation_bucket: _s3_key_rotation_moved.bucket.state if _s3_key_rotation_moved is changed else ''}) }}
