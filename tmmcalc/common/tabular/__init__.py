"""CSV and XLSX files as grids of cells: tables of variants, rosters, answer keys and forms."""

from tmmcalc.common.tabular.reading import Grid, is_ditto, number_in, read_grid, read_sheets, transposed

__all__ = ["Grid", "is_ditto", "number_in", "read_grid", "read_sheets", "transposed"]
