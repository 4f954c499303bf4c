"""The ``hypercert`` command: options in, exit code out. Start at ``_parser.py``.

Each command is a module here with ``EXAMPLES``, ``add_arguments(parser)`` and ``run(options)``,
which returns the exit code. It imports anything heavy inside ``run``, so that help comes at once.
A module whose name starts with an underscore serves the commands.
"""

from ._main import main

__all__ = ["main"]
