import sys

from complexlib.course.cli import main

if __name__ == "__main__":
    sys.exit(main())
