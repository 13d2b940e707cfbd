# The quick tests and one lesson, without make. `.ci/run` is the whole suite.
name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  quick:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    env:
      OPENBLAS_NUM_THREADS: "1"
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the tests of compatibility read the releases from git
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install --editable ".[test]"
      - run: python -m pytest -q -n auto --dist loadgroup -m "not slow"
      - run: twolevel lab my-course --copy-only
      - run: jupyter execute my-course/00_start_here.ipynb
