"""The tables, figures and tests of claims that only this book needs.

Its modules import one another by relative names, since `shark_calc` also loads its own copy of this
folder under another name, for the examples that release 0.1.0 wrote.
"""
