name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-latest
    container: gcc:16
    timeout-minutes: 60
    steps:
      - name: Install CMake 4.4
        run: |
          apt-get update && apt-get install -y --no-install-recommends pipx
          PIPX_BIN_DIR=/usr/local/bin pipx install 'cmake==4.4.*'
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0  # the gate and the records need the past
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
      - run: .ci/records fetch
      # Both are timed again, in turns, since the base's record is from another runner.
      - name: Show the changes in speed
        if: github.event_name == 'pull_request'
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: |
          perf/history "$BASE" HEAD --time-again
          cat build-history/changes.md >> "$GITHUB_STEP_SUMMARY"
      - run: perf/history
      - uses: actions/upload-artifact@v4
        with:
          name: speed
          path: build-history

  # Artifacts expire, so the records of the main branch are kept in a branch of their own.
  keep-record:
    needs: ci
    if: github.event_name == 'push' && github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: speed
          path: build-history
      - run: .ci/records push
