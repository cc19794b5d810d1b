# nbconvert's own sanitizer turns paragraphs, headings, table headings and pictures into source text.
# This one lets them through, and still lets no script or event handler through.

TAGS = """
    a abbr acronym b blockquote br caption code dd del details div dl dt em figcaption figure
    h1 h2 h3 h4 h5 h6 hr i img kbd li ol p pre s small span strong sub summary sup
    table tbody td tfoot th thead tr ul
""".split()

ATTRIBUTES = {
    "a": ["href"],
    "details": ["open"],
    "img": ["src", "alt", "width", "height"],
    "ol": ["start"],
    "td": ["colspan", "rowspan", "style"],
    "th": ["colspan", "rowspan", "style"],
}


def is_allowed(tag, name, value):
    import html
    import re

    if name in ("href", "src"):
        # A data: address may hold a whole page, so only a picture may have one.
        address = re.sub(r"[^a-z:/]", "", html.unescape(value).lower())
        if address.startswith("data:") and not (tag == "img" and address.startswith("data:image/")):
            return False
    return name in ("class", "id", "title", *ATTRIBUTES.get(tag, []))


def clean_html(element):
    # Imported here, so that Jupyter starts where nbconvert is not installed.
    import bleach
    from bleach.css_sanitizer import CSSSanitizer

    return bleach.clean(
        element.decode() if isinstance(element, bytes) else str(element),
        tags=TAGS,
        attributes=is_allowed,
        protocols=["http", "https", "mailto", "data"],
        css_sanitizer=CSSSanitizer(allowed_css_properties=["text-align"]),
    )


# An update keeps the user's own filters.
get_config().TemplateExporter.filters.update({"clean_html": clean_html})
