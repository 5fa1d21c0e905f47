from tests.files.format_reference import PAGE, page


def test_the_reference_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == page(), "python -m tests.files.format_reference"
