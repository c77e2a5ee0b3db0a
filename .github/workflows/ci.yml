name: CI

on:
  push:
  pull_request:
  schedule:
    - cron: "17 4 1 * *" # monthly, to notice when the world around the lock changes

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.12"]
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2 # a pull request is checked out merged, so its base is HEAD^1
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Summarise what the pull request changes
        if: github.event_name == 'pull_request' && matrix.python == '3.11'
        run: ./run diff HEAD^1 --markdown >> "$GITHUB_STEP_SUMMARY"
      - run: .ci/run
      - if: always()
        run: '[ ! -f build/check.md ] || cat build/check.md >> "$GITHUB_STEP_SUMMARY"'
