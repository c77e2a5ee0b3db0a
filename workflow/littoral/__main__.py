"""`python -m littoral`."""

from littoral.cli import main

raise SystemExit(main())
