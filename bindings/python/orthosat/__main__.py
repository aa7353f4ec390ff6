"""The `orthosat` command."""

import signal
import sys

from orthosat import _native


def main() -> int:
    """Runs the command on the arguments of the process, and returns its exit code."""
    # The command answers Ctrl-C with a report. Python's own handler would add a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # `batch` starts the command again. With `-m`, a file beside the drawings could stand in for a module.
    return _native.command([sys.executable, __file__], sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
