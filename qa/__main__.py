"""`python -m qa` is `storyproof`."""

from qa.cli import main

raise SystemExit(main())
