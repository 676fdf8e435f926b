name: tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  UV_TORCH_BACKEND: cpu

jobs:
  tests:
    name: ${{ matrix.system }}, Python ${{ matrix.python }}, ${{ matrix.versions }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-latest, python: "3.11", versions: constraints.txt }
          - { system: ubuntu-latest, python: "3.11", versions: floors.txt }
          - { system: ubuntu-latest, python: "3.15", versions: constraints.txt }
          - { system: windows-latest, python: "3.13", versions: constraints.txt }
          - { system: macos-latest, python: "3.13", versions: constraints.txt }
    steps:
      - uses: actions/checkout@v4
      - uses: astral-sh/setup-uv@v6
        with:
          python-version: ${{ matrix.python }}
          activate-environment: true
      - if: runner.os == 'macOS'
        run: brew install libomp
      - run: uv pip install -c ${{ matrix.versions }} -e ".[test]"
      - run: python -m pytest -q -n auto --maxprocesses 4

  readme:
    name: the README's install on ${{ matrix.system }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    steps:
      - uses: actions/checkout@v4
      - uses: astral-sh/setup-uv@v6
      - if: runner.os == 'macOS'
        run: brew install libomp
      - run: uv tool install --torch-backend cpu -c constraints.txt .
      - run: insolbench demo

  lint:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: astral-sh/setup-uv@v6
        with:
          python-version: "3.11"
          activate-environment: true
      - run: uv pip install -c constraints.txt -e ".[dev]"
      - run: ruff check . && ruff format --check . && mypy && lint-imports
      # The table is of what plain pip can install.
      - run: env -u UV_TORCH_BACKEND python tools/platforms.py
