name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0   # One test installs from this clone with git.
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: mamba-org/setup-micromamba@v2
      - name: Run .ci/run
        # Slurm and Chromium need root. The real records are not in the repository, so the tests
        # that read them are skipped here: see docs/field-data.md.
        run: sudo env "PATH=$PATH" CRESTLINE_REQUIRE_FIELD_DATA= .ci/run
