"""The settings of the Hmax fit. Each field is also a key under a campaign's `fit`."""

import math
from dataclasses import dataclass

from crestline._checks import require_band, require_between


@dataclass(frozen=True, kw_only=True)
class HmaxFit:
    """When records can support a fit of Wen's formula, and how sure its intervals are."""

    min_records: int = 100
    """With fewer usable records, a and b are not fitted."""
    min_inverse_qp_span: float = 0.15
    """Nor are they if the middle 90% of 1/Qp spans less. Estimation noise alone gives 0.1."""
    inverse_qp_range: tuple[float, float] | None = None
    """Fit and score only the records with 1/Qp in this range. The paper takes 0.2 to 0.7."""
    confidence: float = 0.95
    """The level of all intervals."""

    def __post_init__(self) -> None:
        require_between(10, math.inf, min_records=self.min_records)
        require_between(0.001, 1, min_inverse_qp_span=self.min_inverse_qp_span)
        require_between(0.5, 0.999, confidence=self.confidence)
        require_band(inverse_qp_range=self.inverse_qp_range)
