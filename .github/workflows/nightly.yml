name: nightly

on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:

permissions:
  contents: read

# Without these secrets, runs are tracked in the workspace alone.
env:
  MLFLOW_TRACKING_URI: ${{ secrets.MLFLOW_TRACKING_URI }}
  MLFLOW_TRACKING_TOKEN: ${{ secrets.MLFLOW_TRACKING_TOKEN }}

jobs:
  # Fills the cache, so that the publisher is asked once and not by every study.
  data:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    outputs:
      studies: ${{ steps.matrix.outputs.studies }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/cache@v4
        with:
          path: data/eegmmidb
          key: data-${{ hashFiles('data.dvc') }}
      - run: make data
      - id: matrix
        run: make nightly-matrix >> "$GITHUB_OUTPUT"

  baseline:
    needs: data
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        study: ${{ fromJSON(needs.data.outputs.studies) }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/cache/restore@v4
        with:
          path: data/eegmmidb
          key: data-${{ hashFiles('data.dvc') }}
      - uses: actions/cache@v4
        with:
          path: .bci/nightly
          key: workspace-${{ matrix.study }}-${{ hashFiles('src/**', 'stages/**', 'pipelines/**', 'Directory.*', 'global.json') }}
      - run: make nightly STUDIES="pipelines/baselines/$STUDY.yaml"
        env:
          STUDY: ${{ matrix.study }}
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: ${{ matrix.study }}
          path: results/nightly

  papers:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - id: recordings
        uses: actions/cache/restore@v4
        with:
          path: data/bci-iv-2a
          key: bci-iv-2a
      - run: make reproduce-data
      # Saved here, so that a missed number does not cost another download.
      - uses: actions/cache/save@v4
        if: steps.recordings.outputs.cache-hit != 'true'
        with:
          path: data/bci-iv-2a
          key: bci-iv-2a
      - run: make reproduce
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: papers
          path: results/nightly
