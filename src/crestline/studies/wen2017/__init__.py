"""Wen et al. (2017): a formula for Hmax, from ten years of records at Weather Station Mike."""

TITLE = "Wen et al. (2017): the largest wave from measured records"
CITATION = (
    "Wen Cheng, Tao Ai-feng, Li Shuo, Yan Jin and Cao Guang-sui (2017). The research of maximum "
    "wave height formula based on the measured data. doi:10.16233/j.cnki.issn1002-4972.2017.06.004"
)

# The paper's records are not public, so linear seas on its sampling stand in for them.
CASE = {
    "campaigns": {
        "wen2017": {
            "simulate": {
                "records": 20_000,
                "seed": 2017,
                "sample_rate_hz": 1 / 0.59,
                "interval_minutes": 45,
            },
            "start": "2005-01-01",
            "depth": 2000,
        }
    }
}
EDITABLE: dict[str, tuple[str, ...]] = {}
INPUTS = {name: f"campaigns/{{campaign}}/{name}.nc" for name in ("records", "waves", "contest")}
HINT = """
# For the figures from your own records, put their campaign in place of wen2017 under another
# name, and give that name here. Files under the name wen2017 are judged as Station Mike's.
# study_campaign: buoy
"""
