import fcm_core
from fcm_ui.export.report import report_html


def test_the_report_holds_no_markup_from_the_user():
    sequence = fcm_core.as_sequence(["</script><u>", "$x$", "=1+1"] * 20)
    html = report_html("<u>name", sequence, fcm_core.analyze(sequence))
    own = html.partition("</script><body>")[2]
    assert "<u>" not in own
    assert "&lt;u&gt;name" in own
