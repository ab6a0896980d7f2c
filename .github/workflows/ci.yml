name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  assessment:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
      - uses: quarto-dev/quarto-actions/setup@v2
      - run: bash .ci/run
      - name: Render from nothing with Quarto
        run: |
          rm -rf _freeze
          source .venv/bin/activate
          quarto render
      - uses: actions/upload-artifact@v4
        with:
          name: book
          path: _book
