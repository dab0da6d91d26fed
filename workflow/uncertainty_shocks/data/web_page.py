"""Recognise the page that a site sends in place of a file."""

import re


def is_web_page(text: str) -> bool:
    return bool(re.match(r"\s*<(!doctype|!--|html|head|table|\?xml)", text, flags=re.IGNORECASE))
