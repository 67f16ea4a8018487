"""nbval's kernels inherit this, so the lessons are tested on the course's code, and never on a learner's."""

import os

from complexlib.course.lessons import PUBLISHING

os.environ[PUBLISHING] = "1"
