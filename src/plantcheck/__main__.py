"""`python -m plantcheck`, for a machine on which the script is not on the PATH."""

from plantcheck.cli import main

if __name__ == "__main__":
    main()
