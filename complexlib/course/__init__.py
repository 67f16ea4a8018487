"""What a lesson imports: checks, predictions, and the student's saved code."""

from complexlib.course.exercises.checker import check
from complexlib.course.exercises.exercise import Exercise
from complexlib.course.prediction import predict
from complexlib.course.saved_code.stand_in import yours_or_ours

__all__ = ["Exercise", "check", "predict", "yours_or_ours"]
