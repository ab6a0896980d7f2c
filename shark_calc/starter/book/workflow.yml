name: Assessment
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
      - uses: quarto-dev/quarto-actions/setup@v2
      - run: python -m pip install -r requirements.txt
      - name: Fail if a result has left data/baseline.csv
        run: shark-calc check
      - run: shark-calc render --engine quarto
      - uses: actions/upload-artifact@v6
        with:
          name: report
          path: _book
