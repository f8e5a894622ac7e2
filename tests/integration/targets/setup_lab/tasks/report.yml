---
- name: Show the answers
  ansible.builtin.debug:
    var: lab_probed.answers

- name: Keep the answers for the end of make integration
  ansible.builtin.lineinfile:
    path: "{{ lab_answers_file }}"
    line: "{{ item.key }} {{ item.value }}"
    create: true
    mode: "0644"
  loop: "{{ lab_probed.answers | dict2items }}"
  when: lab_answers_file is defined
