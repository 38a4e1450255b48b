"""How a result is shown in a terminal and in a notebook."""

from html import escape

import pandas as pd


class ShownAsTable:
    """A result that is shown as a title, a table and any notes below the table."""

    def _shown(self) -> tuple[str, pd.DataFrame, list[str]]:
        """The title, the table and the notes."""
        raise NotImplementedError

    def __repr__(self) -> str:
        title, table, notes = self._shown()
        rows = [] if table.empty else [table.to_string(na_rep="-")]
        return "\n".join([title, *rows, *notes])

    def _repr_html_(self) -> str:
        title, table, notes = self._shown()
        below = "".join(f"<p>{escape(note)}</p>" for note in notes)
        return f"<p>{escape(title)}</p>{table.to_html(border=0, na_rep='-')}{below}"
