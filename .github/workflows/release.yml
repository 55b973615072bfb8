name: release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/ci.yml

  release:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: make pack
      # The file is missing, and the step fails, unless the tag is the version in Directory.Build.props.
      - run: gh release create "$GITHUB_REF_NAME" ".build/packages/bci-pipeline.${GITHUB_REF_NAME#v}.nupkg" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
