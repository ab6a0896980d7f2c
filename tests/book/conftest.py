import pandas as pd
import pytest

PAPERS = {
    "dusky": "cortes-et-al-2006-dusky-assessment.txt",
    "mortality": "cortes-brooks-2005-natural-mortality.txt",
    "steepness": "brooks-cortes-biological-inputs.txt",
    "coastspan": "mccandless-2010-coastspan.txt",
}


@pytest.fixture(scope="session")
def papers(shared_data):
    """Each paper's extracted text, by its name in the ledger."""
    folder = shared_data.parent / "papers"
    return {source: (folder / file).read_text("utf-8") for source, file in PAPERS.items()}


@pytest.fixture(scope="session")
def exhibit_map(dusky):
    tables = [table for table in dusky.project.published_tables if table.kind == "exhibit_map"]
    return pd.concat(map(dusky.project.read, tables)).fillna("")
