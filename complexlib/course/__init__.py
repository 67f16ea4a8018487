"""What turns the notebooks into a course: exercises, export and the command line."""

from complexlib.course.exercises import check

__all__ = ["check"]
