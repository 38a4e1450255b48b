"""One self-contained HTML page: no script, and nothing fetched from anywhere."""

import base64
from html import escape

from solarlib.book.markup import number_captions
from solarlib.version import __version__

_STYLE = """
:root { color-scheme: light dark; }
body { font: 16px/1.55 system-ui, sans-serif; max-width: 50rem; margin: auto; padding: 1rem; }
h1 { line-height: 1.2; } h2 { margin-top: 2.2rem; }
img { max-width: 100%; height: auto; background: white; }
table { border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .55rem; border-bottom: 1px solid #8884; text-align: left; }
.dataframe th, .dataframe td { text-align: right; }
pre { overflow-x: auto; background: #f6f7f9; color: #222; padding: .7rem; font-size: .82rem; }
summary { cursor: pointer; font-size: .85rem; opacity: .75; }
details { margin: .4rem 0; }
.formula { overflow-x: auto; text-align: center; margin: 1rem 0; }
footer { margin-top: 3rem; font-size: .85rem; opacity: .75; }
"""
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def document(title: str, body: str) -> str:
    """A whole page around `body`, which is HTML."""
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head>\n"
        f"<body><main>\n{number_captions(body)}\n</main>"
        f"<footer>Made by solarlib {__version__}.</footer></body></html>\n"
    )


def picture(png: bytes | str, alt: str) -> str:
    """A PNG, as bytes or already in base 64, held in the page itself."""
    data = png if isinstance(png, str) else base64.b64encode(png).decode()
    return f'<img alt="{escape(alt)}" src="data:image/png;base64,{data.strip()}">'
