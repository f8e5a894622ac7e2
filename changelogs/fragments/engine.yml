---
major_changes:
  - The modules and the event source need the Python library ``requests``. To upgrade, run
    ``pip install -r requirements.txt`` wherever they run, and rebuild your execution environment.
minor_changes:
  - A SOCKS proxy in ``https_proxy`` or ``all_proxy`` works where PySocks is installed.
bugfixes:
  - Arguments are validated in the same way in the controller and in an ordinary module. A dictionary in place of the
    list ``users`` is refused in both.
  - Masking no longer changes a name, id or path in a result, and its cost stays in proportion in a large batch.
  - The modules run under Mitogen's strategy.
