from ._cumulants import convergence as convergence
from ._cumulants import cumulants as cumulants
from ._kinematics import kinematics as kinematics
from ._scheme import Scheme as Scheme
from ._scheme import check_levels as check_levels
