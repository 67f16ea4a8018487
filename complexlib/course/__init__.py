"""What turns the notebooks into a course: exercises, export and the command line."""

from complexlib.course.exercises.checker import check

__all__ = ["check"]
