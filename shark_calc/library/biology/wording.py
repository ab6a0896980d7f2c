"""The life history's messages, in the terms of the biology functions' arguments."""

# A remedy's `key: value` of assessment.yml, as a keyword argument.
_AS_KEYWORDS = {
    r"`(\w+): \{(\w+): (fork|total)\}`": r'`\1={"\2": "\3"}`',
    r"`(columns|codes|no_value): \{(\w+): ": r'`\1={"\2": ',
    r'(?<=["\]]), (age|length|mature|immature|male): (?=["\[])': r', "\1": ',
    r"`(where|ignore): ": r"`\1=",
    r"`(sex|length_unit): (\w+)`": r'`\1="\2"`',
    r"`lengths\.(\w+)`|\blengths\.(relation_unit)": r'`lengths["\1\2"]`',
    r" (?:to|on|for) this table\b": "",
    r"this table's settings": "the call",
    r"this table's ": "",
    r"the settings make": '"sex" makes',
}
OF_SPECIMENS = {
    r"above the maximum age of \d+": "above that of any shark",
    r", or raise the maximum age": "",
    r"outside a life of inf years": "before birth",
    r"empty the cell": "set it to NaN",
} | _AS_KEYWORDS
OF_LIFE_HISTORY = {
    r"(parameters: )a pandas data frame( is needed.*\n)Pass a pandas DataFrame.*": (
        r'\1a dict or a data frame\2Pass a dict such as {"maximum_age": 30}.'
    ),
    r'specimens: the column "\w+ length" seems to hold': "The specimens were fitted by",
    r"write `use_fits: \{(\w+): never\}`": r"leave out `\1`",
    r"\badd (?=`(?:no_value|length_unit): )": "fit again with ",
    r"They are read in cm\. Correct them, or this table's `length_unit`": (
        "Correct them, or the fit's `length_unit`"
    ),
    r"\bthe life history's parameters": "the parameters",
} | _AS_KEYWORDS
