"""How an input's layout is guessed from a sample, as two lists of rules. The first to fit decides.

A rule's docstring is its wording in docs/input.md, and a test keeps the two alike. The evidence
that the rules weigh is in the other files of this folder.

What any row may overturn is settled in `parsing`, on the whole input: the order of day and month,
the rows' order in time, and whether letters are bases. So is which series are numbered chess moves.
"""

from dataclasses import replace

from fcm_core.errors import ChoiceNeededError, InputError
from fcm_core.reading.guessing import (
    line_layouts,
    path_lines,
    printouts,
    row_evidence,
    series_in_cells,
    series_in_rows,
    state_column,
    text_formats,
    transition_tables,
)
from fcm_core.reading.opening.sample import Sample
from fcm_core.reading.options import Options
from fcm_core.reading.plans import Layout, Plan, TableSample
from fcm_core.sequences.origin import Reading


def layout(sample: Sample, options: Options) -> Layout:
    found = next(found for rule in TEXT_RULES if (found := rule(sample, options)))
    if found.shape in ("tokens", "prose", "table") and sample.is_whole:
        transition_tables.check_rows(sample.rows(sample.common_mark or " "), options)
    if found.shape != "records" and sample.is_whole and not options.format:
        question = transition_tables.check_text(sample.text, options, found.shape == "printed")
        if question and found.shape != "table":  # a table's rows are checked once they are cut
            found = replace(found, diagnostic=question)
    if found.shape == "tokens":
        return replace(found, mark=text_formats.list_mark(sample.text))
    return replace(found, titled=found.shape == "letters" and text_formats.has_title(sample.text))


def plan(table: TableSample, options: Options, reading: Reading) -> Plan:
    return next(found for rule in TABLE_RULES if (found := rule(table, options, reading)))


def _records(sample: Sample, options: Options) -> Layout | None:
    """GenBank, EMBL, Stockholm, Clustal, PHYLIP, FASTA and FASTQ are known by their first lines."""
    if not options.format and text_formats.is_markup(sample.head):
        raise InputError(
            "This is not a sequence: it is a web page, rich text, XML or JSON. "
            "Save it as plain text or CSV, or set the format to text to read its characters."
        )
    format = options.format or text_formats.marked_format(sample.head)
    return Layout(format, "records") if format and format not in ("text", "csv") else None


def _printed(sample: Sample, options: Options) -> Layout | None:
    """A list as R or Python prints it is one series, and a list of lists is several."""
    if options.wants_table or options.separator or not line_layouts.may_be_states(options):
        return None
    fits = printouts.is_printed("\n".join(sample.all_lines), sample.is_whole)
    return Layout("text", "printed") if fits else None


def _constant(sample: Sample, options: Options) -> Layout | None:
    """A run of digits with one decimal point is a constant: each digit is a symbol."""
    if options.wants_table or options.kind not in (None, "letters") or options.lines == "series":
        return None
    fits = text_formats.is_constant(sample.text) and "." not in (options.alphabet or ())
    return Layout("text", "constant", line_layouts.joined(sample)) if fits else None


def _paths(sample: Sample, options: Options) -> Layout | None:
    """Lines of states parted by `-`, `>` or `|`, or of spells such as `(A,3)-(B,2)`, are one series
    a line, with or without a name in front.
    """
    if options.names_columns or not line_layouts.may_be_states(options):
        return None
    return path_lines.as_paths(sample, options)


def _told_table(sample: Sample, options: Options) -> Layout | None:
    """An option that only a table has, such as `--column`, makes it a table."""
    if not options.wants_table:
        return None
    return Layout("csv", "table", delimiter=line_layouts.delimiter(sample, options))


def _delimited_states(sample: Sample, options: Options) -> Layout | None:
    """Lines that draw on one set of states, with commas, semicolons, tabs or bars between them, are
    the rows of a table, unless they are wrapped.
    """
    return (
        line_layouts.as_delimited(sample, options) if line_layouts.may_be_states(options) else None
    )


def _named_runs(sample: Sample, options: Options) -> Layout | None:
    """Lines that each hold a name and then a run of letters are one series a line."""
    return (
        path_lines.as_named_runs(sample, options)
        if options.kind not in ("prose", "tokens")
        else None
    )


def _letters(sample: Sample, options: Options) -> Layout | None:
    """Runs of letters are one symbol a letter, and one series a line unless they are wrapped."""
    return (
        line_layouts.as_letters(sample, options)
        if line_layouts.are_letters(sample, options)
        else None
    )


def _spaced_states(sample: Sample, options: Options) -> Layout | None:
    """Words or numbers that recur, with spaces between them, are one series a line unless they are
    wrapped.
    """
    return line_layouts.as_spaced(sample, options) if line_layouts.may_be_states(options) else None


def _table(sample: Sample, options: Options) -> Layout | None:
    """Lines with the same number of cells, or with one state each, are a table."""
    if options.format == "text" or options.kind == "prose":
        return None
    if line_layouts.is_header_alone(sample, options):
        raise ChoiceNeededError(
            "This looks like a table's header with no rows below it. "
            "If these names are the sequence, set the kind to tokens.",
            "kind",
        )
    delimiter = line_layouts.delimiter(sample, options)
    fits = text_formats.guess_delimiter(sample.text) or text_formats.is_one_column(sample.lines)
    return Layout("csv", "table", delimiter=delimiter) if fits else None


def _prose_or_list(sample: Sample, options: Options) -> Layout:
    """Anything else is prose if it has sentences or its words hardly recur, and otherwise one list
    of states.
    """
    kind = line_layouts.text_kind(sample, options)
    shape = kind if kind in ("prose", "tokens") else "letters"
    return Layout("text", shape, options.lines or line_layouts.joined(sample))


def _told_time_columns(table: TableSample, options: Options, reading: Reading) -> Plan | None:
    """With `--wide`, each row is a series over the columns that it names."""
    return series_in_rows.as_told(table, options, reading) if options.wide else None


def _paths_in_cells(table: TableSample, options: Options, reading: Reading) -> Plan | None:
    """A column whose cells are paths, spells or printed lists holds one series a cell."""
    return series_in_cells.as_series(
        table, options, reading, series_in_cells.plain_marks(table, options)
    )


def _series_in_rows(table: TableSample, options: Options, reading: Reading) -> Plan | None:
    """Three or more columns that share their states are one series a row, if there is no header or
    it names time points (`m1`, `m2`, …, years or months). A first cell that is no state is a name.
    """
    return (
        None
        if options.column or options.duration
        else series_in_rows.as_series(table, options, reading)
    )


def _runs_in_cells(table: TableSample, options: Options, reading: Reading) -> Plan | None:
    """Cells that are runs of letters, or states with spaces or commas between them, are one series
    each, if no other column could hold the states or this one's name says so (`sequence`, `path`).
    """
    marks = series_in_cells.loose_marks(table, options)
    rivals = (
        row_evidence.column(table.rows[1:], i) for i in range(len(table.rows[-1])) if i not in marks
    )
    if not options.column and not options.kind and any(map(state_column.could_be_states, rivals)):
        marks = {i: mark for i, mark in marks.items() if series_in_cells.is_titled(table, i)}
    return series_in_cells.as_series(table, options, reading, marks)


def _one_column(table: TableSample, options: Options, reading: Reading) -> Plan:
    """Otherwise each row is one step, and the states are in the one column whose values recur. If
    there are several, you are asked which.
    """
    if options.kind not in (None, "tokens", "dna"):
        raise ChoiceNeededError("In this table each cell is one symbol: a state or a base.", "kind")
    return state_column.as_steps(table, options, reading)


TEXT_RULES = (
    _records,
    _printed,
    _constant,
    _paths,
    _told_table,
    _delimited_states,
    _named_runs,
    _letters,
    _spaced_states,
    _table,
    _prose_or_list,
)
TABLE_RULES = (_told_time_columns, _paths_in_cells, _series_in_rows, _runs_in_cells, _one_column)
