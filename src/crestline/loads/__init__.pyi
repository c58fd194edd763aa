from ._member import Member as Member
from ._morison import morison_statistics as morison_statistics
