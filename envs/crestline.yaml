# Where the jobs run under `--sdm conda`. The versions are those of requirements.txt, so the
# results are the same. crestline itself comes from beside the workflow: see scripts/_launch.py.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - chardet==7.5.0
      - jinja2==3.1.6
      - lazy-loader==0.6
      - markupsafe==3.0.4
      - matplotlib==3.11.2
      - netcdf4==1.7.6
      - numba==0.68.1
      - numpy==2.4.6
      - openpyxl==3.1.5
      - pandas==3.1.2
      - pillow==13.0.0
      - polars==2.2.0
      - pydantic==2.14.4
      - pyyaml==6.0.5
      - requests==2.34.2
      - scipy==1.17.1
      - smart-open==7.7.1
      - urllib3==2.8.1
      - wavespectra==4.9.0
      - xarray==2026.9.0
