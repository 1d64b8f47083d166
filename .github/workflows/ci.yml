name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.make }}
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        make:
          - lint test
          - oldest
          - catalogue SHARD=1/4 ENGINE=embedded
          - catalogue SHARD=2/4 ENGINE=xelatex NOTE_LANG=ru
          - catalogue SHARD=3/4 ENGINE=embedded
          - catalogue SHARD=4/4 ENGINE=xelatex NOTE_LANG=ru
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: bash .ci/run ${{ matrix.make }}
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() && startsWith(matrix.make, 'catalogue') }}
        with:
          name: projects-${{ strategy.job-index }}
          path: |
            build/catalogue/*/*/note.pdf
            build/catalogue/*/*/sheet*.pdf
          retention-days: 7

  systems:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
        python: ["3.11", "3.14"]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - if: runner.os == 'macOS'
        run: arch -x86_64 /usr/bin/true || sudo softwareupdate --install-rosetta --agree-to-license
      - run: python -m pip install .
      - run: python scripts/smoke_test.py
      - run: python -m pip install ".[dev]"
      - run: python -m pytest -m system -n auto --dist loadfile
