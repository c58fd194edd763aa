"""`python -m crestline`."""

import sys

from crestline.cli import main

sys.exit(main())
