"""Build the Windows installer, or try it under Wine: see docs/development/windows-installer.md.

python installer/windows.py build
python installer/windows.py check
"""

import sys

from setup_steps.windows.commands import main

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
