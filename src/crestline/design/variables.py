"""The variables of design.nc."""

from crestline.design import above_water, loads

VARIABLES = loads.VARIABLES | above_water.VARIABLES
