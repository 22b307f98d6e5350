import csv
import io

from fcm_plot.text.escaping import to_csv


def test_a_spreadsheet_gets_no_formula():
    cells = ["=1+1", "+A", "@x", "-A1", "-1", "a,b", 0.5, float("nan")]
    rows = list(csv.reader(io.StringIO(to_csv({"=name": cells}).decode("utf-8-sig"))))
    expected = ["'=name", "'=1+1", "'+A", "'@x", "'-A1", "-1", "a,b", "0.5", ""]
    assert [row[0] for row in rows] == expected
