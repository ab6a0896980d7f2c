name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  assessment:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
      - run: bash .ci/run
      - name: Render from nothing with Quarto
        run: |
          rm -rf _freeze
          source .venv/bin/activate
          source .ci/quarto.sh
          quarto render
      - uses: actions/upload-artifact@v6
        with:
          name: book
          path: _book
