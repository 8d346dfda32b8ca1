"""`python -m lifesweep`, for an environment whose scripts are not on the path."""

from lifesweep.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
