"""Files that are known by their first bytes, and not read: what each is, and what to do."""

import re

from fcm_core.errors import InputError

_EXPORTABLE = {
    rb"RD[XAB][23]\n|X\n\0\0\0[\x02\x03]": (
        "an R data file. In R, load it and export the table with write.csv(x, 'x.csv')"
    ),
    rb"\$FL[23]@\(#\)|.{40}ASCII SPSS PORT FILE": (
        "an SPSS file. In SPSS or PSPP, export it with File, Save As, CSV"
    ),
    rb"MThd\0\0\0\x06|RIFF....RMID": (
        "a MIDI file. Export its notes as CSV, with midicsv or music21, and read the pitch column"
    ),
    rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43": "a 2bit genome. Export it as FASTA with twoBitToFa",
    rb'(\xef\xbb\xbf)?\s*(File type = )?"ooTextFile|ooBinaryFile': (
        "a Praat file, such as a TextGrid. In Praat, choose Tabulate, Down to Table, "
        "and export that with Save as comma-separated file"
    ),
    rb"(0 {7}|\xffBIOSEMI).{160}\d\d\.\d\d\.\w{4}\.\d\d\.\d\d": (
        "an EDF recording. Export its annotations, such as sleep stages, as CSV, "
        "with EDFbrowser or MNE"
    ),
    rb"MATLAB \d\.\d MAT-file": "a MATLAB file. Export it as CSV with writematrix or writetable",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB": (
        "a SAS file. Export it as CSV with PROC EXPORT"
    ),
    rb"\x89HDF\r\n|CDF[\x01\x02\x05]": "an HDF5 or NetCDF file. Export the variable as CSV or npy",
    rb"ARROW1\0\0|FEA1\0": "an Arrow or Feather file. Export it as Parquet or CSV",
    rb"SQLite format 3\0": "an SQLite database. Export the table as CSV",
    rb"BAM\x01": "a BAM file. Export its reads with samtools fasta",
    rb"\x80[\x04\x05]\x95.{4}\0{4}|\x80[\x02\x03][\]}c(]": (
        "a Python pickle, which could run code if opened. Export it as CSV or npy"
    ),
}
_NO_SEQUENCE = {
    rb"%PDF-": "a PDF. Copy its text out, or save it as plain text",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0\0\0\0": "an image",
    rb"RIFF....WAVE|fLaC\0|OggS\0|ID3[\x02-\x04]\0": "a recording. Label it, and read the labels",
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as xlsx or CSV",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd|Rar!\x1a|.{257}ustar[\0 ]|\x1f\x8b": (
        "an archive. Unpack it first: only one layer of gzip, bzip2, xz or zip is read"
    ),
    rb"PK\x03\x04": "a zip archive or a workbook, which cannot be read in this way",
}


class NotTextError(InputError):
    """A file that holds no sequence in any form, such as a picture among a folder's files."""

    what = ""  # the kind of file that it is


def not_text(what: str) -> NotTextError:
    error = NotTextError(f"This is not a sequence: it is {what}.")
    error.what = what
    return error


def refuse(start: bytes) -> None:
    narrow = start[:200].lstrip(b"\xff\xfe").replace(b"\0", b"")  # Praat writes UTF-16 too
    for pattern, what in _EXPORTABLE.items():
        if re.match(pattern, narrow if b"ooText" in pattern else start, re.DOTALL):
            raise InputError(f"This is {what}.")
    for pattern, what in _NO_SEQUENCE.items():
        if re.match(pattern, start, re.DOTALL):
            if "archive" in what or "Office" in what:
                raise InputError(f"This is not a sequence: it is {what}.")
            raise not_text(what)
