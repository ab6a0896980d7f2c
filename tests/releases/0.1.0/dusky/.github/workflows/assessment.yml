name: Assessment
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
      - run: python -m pip install -r requirements.txt
      - name: Fail if a result has left data/baseline.csv
        run: shark-calc check
      - run: shark-calc render
      - uses: actions/upload-artifact@v4
        with:
          name: report
          path: _book
