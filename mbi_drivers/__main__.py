"""`python -m mbi_drivers`, the same as the `mbi-drivers` command."""

import sys

from ._host.cli import main

sys.exit(main())
