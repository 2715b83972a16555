# This workflow passes actionlint, but it has not been run on GitHub yet. So far the tests have run
# only on Linux, so a first run on macOS or Windows may well find faults.
name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  everything:
    name: All checks on Linux
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install an outside SAT solver for the tests of `solution`
        run: sudo apt-get update && sudo apt-get install --yes cadical
      - run: .ci/run

  quick:
    name: Quick tests on ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      # Windows has no make, so these steps spell out the commands.
      - name: Install
        run: python -m pip install --editable ".[dev]"
      - name: Find two squares, then assemble and verify a code
        run: |
          mcwc-search sas 9 17
          mcwc-search sas 9 13 --engine cpsat
          mcwc-search certify 167 333 -o code.json
          mcwc-search verify code.json
      - name: Compile the kernels
        run: mcwc-search prepare
      - name: Run the quick tests
        run: python -m pytest -q -n auto -m "not slow"
        env:
          OPENBLAS_NUM_THREADS: "1"
          # The tests read and write their own files as UTF-8.
          PYTHONUTF8: "1"
