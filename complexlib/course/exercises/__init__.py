"""The answer to each exercise, and the wrong answers that deserve an explanation, in one module for each lesson.

The statements, hints and worked solutions are in the notebooks. Learners' saved notebooks use
these names, so an exercise is never renamed or removed: a new question gets a new name.
"""

from importlib import import_module
from pkgutil import iter_modules

from complexlib.course.exercises.exercise import Exercise

EXERCISES: dict[str, Exercise] = {
    name: exercise
    for module in iter_modules(__path__)
    if module.name.startswith("lesson_")
    for name, exercise in import_module(f"{__name__}.{module.name}").EXERCISES.items()
}
