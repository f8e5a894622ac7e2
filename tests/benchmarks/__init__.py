"""`make bench`: whole ansible-playbook runs against the simulator, beside their peers."""
