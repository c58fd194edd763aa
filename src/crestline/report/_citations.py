"""The paper behind each method: what it is used for, and its reference.

Models and spectra stand under the names that the results give them, so that a section can cite
whichever of them a run took.
"""

_RAYLEIGH = (
    "Rayleigh's distribution of heights, and of the largest",
    "Longuet-Higgins (1952). On the statistical distribution of the heights of sea waves. "
    "Journal of Marine Research 11.",
)
_FORRISTALL = (
    "Wave heights",
    "Forristall (1978). On the statistical distribution of wave heights in a storm. "
    "Journal of Geophysical Research 83.",
)
_CRESTS = (
    "Crest heights",
    "Forristall (2000). Wave crest distributions: observations and second-order theory. "
    "Journal of Physical Oceanography 30.",
)

METHODS: dict[str, tuple[str, str]] = {
    "new_wave": (
        "The most probable wave group about a crest",
        "Tromans, Anaturk and Hagemeijer (1991). A new model for the kinematics of large ocean "
        "waves: application as a design wave. Proceedings of the 1st ISOPE Conference.",
    ),
    "rainflow": (
        "Rainflow counting",
        "ASTM E1049. Standard Practices for Cycle Counting in Fatigue Analysis.",
    ),
    "dirlik": (
        "Fatigue damage from a spectrum",
        "Dirlik (1985). Application of computers in fatigue analysis. PhD thesis, University of "
        "Warwick.",
    ),
    "qartod": (
        "The meaning of the quality flags",
        "U.S. IOOS (2020). Manual for the Use of Real-Time Oceanographic Data Quality Control "
        "Flags, version 1.2. doi:10.25923/w8y6-d298",
    ),
    "welch": (
        "Spectra of time series",
        "Welch (1967). The use of fast Fourier transform for the estimation of power spectra: a "
        "method based on time averaging over short, modified periodograms. "
        "IEEE Transactions on Audio and Electroacoustics 15.",
    ),
    "directional_moments": (
        "Directions and spreads from a buoy's moments",
        "Kuik, van Vledder and Holthuijsen (1988). A method for the routine analysis of "
        "pitch-and-roll buoy wave data. Journal of Physical Oceanography 18.",
    ),
    "mem2": (
        "Directional spectra by MEM2",
        "Kobune and Hashimoto (1986). Estimation of directional spectra from the maximum entropy "
        "principle. Proceedings of the 5th Offshore Mechanics and Arctic Engineering Symposium.",
    ),
    "mem": (
        "Directional spectra by MEM",
        "Lygre and Krogstad (1986). Maximum entropy estimation of the directional distribution in "
        "ocean wave spectra. Journal of Physical Oceanography 16.",
    ),
    "partitions": (
        "Wave systems",
        "Hanson and Phillips (2001). Automated analysis of ocean surface directional wave spectra. "
        "Journal of Atmospheric and Oceanic Technology 18.",
    ),
    "peakedness": (
        "The peakedness Qp",
        "Goda (1970). Numerical experiments on wave statistics with spectral simulation. "
        "Report of the Port and Harbour Research Institute 9.",
    ),
    "pressure": (
        "The surface from pressure",
        "Jones and Monismith (2007). Measuring short-period wind waves in a tidally forced "
        "environment with a subsurface pressure gauge. Limnology and Oceanography: Methods 5.",
    ),
    **dict.fromkeys(("rayleigh", "longuet_higgins_mean"), _RAYLEIGH),
    **dict.fromkeys(("forristall", "forristall_mean"), _FORRISTALL),
    **dict.fromkeys(("forristall_2d", "forristall_3d"), _CRESTS),
    "ochi": (
        "The largest wave, from the spectral width",
        "Ochi (1982), as given by Wen et al. (2017).",
    ),
    "wen": (
        "The largest wave, from Qp",
        "Wen, Tao, Li, Yan and Cao (2017). The research of maximum wave height formula based on "
        "the measured data. doi:10.16233/j.cnki.issn1002-4972.2017.06.004",
    ),
    "naess": (
        "Wave heights",
        "Naess (1985). On the distribution of crest to trough wave heights. Ocean Engineering 12.",
    ),
    "boccotti": (
        "Wave heights",
        "Boccotti (1989).",
    ),
    "battjes_groenendijk": (
        "Wave heights in shallow water",
        "Battjes and Groenendijk (2000). Wave height distributions on shallow foreshores. "
        "Coastal Engineering 40.",
    ),
    "storms": (
        "Return values from storms",
        "Tromans and Vanderschuren (1995). Response based design conditions in the North Sea: "
        "application of a new method. Offshore Technology Conference, OTC 7683.",
    ),
    "generalised_pareto": (
        "The bias of the fitted tail",
        "Giles, Feng and Godwin (2016). Bias-corrected maximum likelihood estimation of the "
        "parameters of the generalized Pareto distribution. Communications in Statistics: "
        "Theory and Methods.",
    ),
    "glukhovskiy": ("Wave heights in shallow water", "Glukhovskiy (1966)."),
    "direct_iform": ("Contours with no joint model", "Derbanne and de Hauteclocque (2019)."),
    "iform": (
        "Contours",
        "Winterstein, Ude, Cornell, Bjerager and Haver (1993). Environmental parameters for "
        "extreme response: inverse FORM with omission factors. ICOSSAR 93.",
    ),
    "isorm": (
        "Contours",
        "Chai and Leira (2018). Environmental contours based on inverse SORM. "
        "Marine Structures 60.",
    ),
    "haselsteiner": (
        "The joint model of Hs and period",
        "Haselsteiner, Sander, Ohlendorf and Thoben (2020). Global hierarchical models for wind "
        "and wave contours: physical interpretations of the dependence functions. OMAE 2020.",
    ),
    "dnv": (
        "The joint model of Hs and period",
        "DNV GL (2017). DNVGL-RP-C205: Environmental conditions and environmental loads.",
    ),
    "pierson_moskowitz": (
        "A spectrum",
        "Pierson and Moskowitz (1964). A proposed spectral form for fully developed wind seas "
        "based on the similarity theory of S. A. Kitaigorodskii. "
        "Journal of Geophysical Research 69.",
    ),
    "jonswap": (
        "A spectrum",
        "Hasselmann et al. (1973). Measurements of wind-wave growth and swell decay during the "
        "Joint North Sea Wave Project (JONSWAP). Deutsche Hydrographische Zeitschrift A8.",
    ),
    "jonswap_goda": (
        "A spectrum",
        "Goda (1988). Statistical variability of sea state parameters as a function of wave "
        "spectrum. Coastal Engineering in Japan 31.",
    ),
    "tma": (
        "A spectrum",
        "Bouws et al. (1985). Similarity of the wind wave spectrum in finite depth water: "
        "1. Spectral form. Journal of Geophysical Research 90.",
    ),
    "torsethaugen": (
        "A spectrum",
        "Torsethaugen and Haver (2004). Simplified double peak spectral model for ocean waves. "
        "International Offshore and Polar Engineering Conference.",
    ),
    "ochi_hubble": (
        "A spectrum",
        "Ochi and Hubble (1976). Six-parameter wave spectra. Coastal Engineering Conference.",
    ),
    "second_order": (
        "Second-order waves",
        "Sharma and Dean (1981). Second-order directional seas and associated wave forces. "
        "Society of Petroleum Engineers Journal 21.",
    ),
    "morison": (
        "Forces on slender members",
        "Morison, O'Brien, Johnson and Schaaf (1950). The force exerted by surface waves on "
        "piles. Petroleum Transactions, AIME 189.",
    ),
    "linearised_drag": (
        "Linearised drag",
        "Borgman (1967). Spectral analysis of ocean wave forces on piling.",
    ),
    "hermite": (
        "The Hermite model of tails",
        "Winterstein (1988). Nonlinear vibration models for extremes and fatigue. "
        "Journal of Engineering Mechanics 114.",
    ),
    "wheeler": (
        "Stretching up to the surface",
        "Wheeler (1970). Method for calculating forces produced by irregular waves. "
        "Journal of Petroleum Technology 22.",
    ),
    "diffraction": (
        "Diffraction by a pile",
        "MacCamy and Fuchs (1954). Wave forces on piles: a diffraction theory. "
        "Beach Erosion Board, Technical Memorandum 69.",
    ),
    "fifth_order": (
        "Fifth-order waves on a current",
        "Wang and Li (1997). Effect of nonlinear wave-current interaction on flow fields and "
        "hydrodynamic forces. Science in China A 40.",
    ),
    "kaimal": (
        "The wind's spectrum",
        "Kaimal, Wyngaard, Izumi and Coté (1972). Spectral characteristics of surface-layer "
        "turbulence. Quarterly Journal of the Royal Meteorological Society 98.",
    ),
    "npd": (
        "The wind's spectrum and profile",
        "Andersen and Løvseth (2006). The Frøya database and maritime boundary layer wind "
        "description. Marine Structures 19.",
    ),
    "davenport": (
        "The coherence of the wind at two points",
        "Davenport (1961). The spectrum of horizontal gustiness near the ground in high winds. "
        "Quarterly Journal of the Royal Meteorological Society 87.",
    ),
    "wei2025": (
        "The coherence of wind and waves",
        "Wei, Zhang, Yu, Wang and Li (2025). Numerical studies on coherence of combined "
        "propagation of random wind and waves. doi:10.3969/j.issn.1007-7294.2025.08.004",
    ),
}
