name: littoral

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2 # a pull request is checked out merged, so its base is HEAD^1
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install littoral
        id: install
        run: |
          if ! grep -qE '^[^#[:space:]]' envs/littoral.txt; then
            echo "::error file=envs/littoral.txt::Write in this file where littoral is installed from."
            exit 1
          fi
          pip install --no-deps --require-hashes --requirement envs/runtime.lock
          pip install --no-deps --no-build-isolation --requirement envs/littoral.txt
      - name: Summarise what the pull request changes
        if: github.event_name == 'pull_request'
        continue-on-error: true # the base may have no results yet
        run: littoral diff HEAD^1 --markdown >> "$GITHUB_STEP_SUMMARY"
      - name: Verify the committed results against their records
        run: littoral audit
      - name: Rebuild, and compare with the expected verdicts
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        run: littoral check --markdown "$RUNNER_TEMP/check.md"
      - name: Summarise the check
        if: ${{ !cancelled() }}
        run: '[ ! -f "$RUNNER_TEMP/check.md" ] || cat "$RUNNER_TEMP/check.md" >> "$GITHUB_STEP_SUMMARY"'
