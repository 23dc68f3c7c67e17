"""`python -m qa` is `storyproof`."""

from qa.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
