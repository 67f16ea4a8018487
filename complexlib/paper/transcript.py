"""The numbers printed in the paper's tables, oddities included. They are data: nothing here was computed by us.

M. A. Mazeed, T. Sunaga and E. Kondo, "Optimization of Nonlinear Programming Problems Using Penalty
Functions and Complex Method" (1987). One line is one row, for runs 1 to 5, which the paper calls trials.
After a slash come the evaluations.
"""

import re

import numpy as np

from complexlib.paper.setups import setup
from complexlib.paper.table import Table

_CELLS = {
    "1-1": """
        -44+0.86  -44+0.06   -44+0.06     -44+0.03   -44+0.11
        -44+0.26  -44+0.004  -44+0.006    -44+3e-4   -44+0.003
        -44+0.20  -44+4e-5   -44+1.5e-4   -44+4e-5   -44+3e-4
        -44+0.20  -44+3e-5   -44+1.1e-4   -44+6e-5   -44+3e-4""",
    "1-2": """
        -44+0.20   -44+4e-5  -44+1e-4  -44+4e-5  -44+3e-4
        -44+4e-10  -44+1e-5  -44+3e-5  -44+1e-6  -44+9e-5""",
    "1-3": """
        -44.13/513     -44.13/423     -44.13/415     -44.13/402     -44.13/415
        -44-3e-4/1068  -44-3e-4/1106  -44-3e-4/989   -44-3e-4/1024  -44-3e-4/929
        -44-8e-7/1763  -44-8e-7/2100  -44-8e-7/1715  -44-7e-7/1605  -44-8e-7/1810""",
    "2-1": """
        5.214e6  4.951e6  5.245e6  5.179e6  5.181e6
        5.244e6  5.069e6  5.253e6  5.189e6  5.212e6
        5.248e6  5.235e6  5.257e6  5.226e6  5.221e6
        5.250e6  5.248e6  5.266e6  5.231e6  5.248e6""",
    "2-2": """
        5.249e6  5.246e6  5.266e6  5.228e6  5.224e6
        5.250e6  5.275e6  5.279e6  5.230e6  5.278e6""",
    "2-3": """
        5380000/716     5380000/1193    5380000/1047    5380000/912     5380000/1011
        5283000/1916    5282000/2560    5283000/2280    5283000/2601    5283000/2118
        5280385/3448    5280382/4548    5280385/4499    5280384/4458    5280385/3841
        5280335.5/5727  5280335.4/6098  5280336.5/6821  5280335.5/6679  5280335.5/6192""",
    "3-1": """
        0.50355  0.63819  0.23383  0.43815  0.47121
        0.50648  0.65647  0.47245  0.44655  0.48828
        0.50718  0.65745  0.47643  0.45016  0.48886
        0.50721  0.65958  0.47693  0.45116  0.48892""",
    "3-2": """
        0.50718  0.65745  0.47638  0.45016  0.48886
        0.50949  0.65763  0.49585  0.46571  0.77615""",
    "3-3": """
        0.93019/1098  0.93003/1509  0.93023/1481  0.93054/1418  0.93041/1096
        0.86938/2375  0.86966/2893  0.86966/2694  0.86970/2893  0.86967/2353
        0.86621/4264  0.86623/5003  0.86622/4234  0.86623/4663  0.86622/3790
        0.86603/7032  0.86603/7011  0.86603/6164  0.86601/6737  0.86603/5669""",
}


def printed(number: str) -> Table:
    """A table as our copy of the paper prints it.

    Parameters
    ----------
    number : str
        "1-1" to "3-3".

    Examples
    --------
    >>> printed("1-3").evaluations[0].tolist()
    [513, 423, 415, 402, 415]
    """
    staged = setup(number).staged
    cells = [[cell.split("/") for cell in line.split()] for line in _CELLS[number].strip().splitlines()]
    texts = [[cell[0] for cell in row] for row in cells]
    values = np.array([[_value(text) for text in row] for row in texts])
    evaluations = np.array([[int(cell[1]) for cell in row] for row in cells]) if staged else None
    return Table(number, "printed", values, evaluations, texts)


def _value(text: str) -> float:
    """A cell may be a sum, as in "-44+3e-4". A sign that follows a digit starts a new term."""
    return sum(map(float, re.split(r"(?<=\d)(?=[+-])", text)))
