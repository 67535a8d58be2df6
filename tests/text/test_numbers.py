import pytest

from lifecycle_graph.text import numbers


@pytest.mark.parametrize(
    ("show", "written"),
    [
        (
            numbers.number,
            {1 / 3: "0.3333", -12345.6: "-12346", 1e4: "10000", 2e12: "2e12", -0.0: "0"},
        ),
        (numbers.number, {1.2345678e-5: "0.00001235", -1e-5: "-0.00001", 2e-6: "2e-6"}),
        (numbers.percent, {0.12345: "12.3%", -0.015: "-1.5%", 0.001234: "0.12%", 1: "100.0%"}),
        (numbers.percent, {0.999: "99.9%", 0.999877: "99.988%", 1.5: "150.0%", 0.01234: "1.2%"}),
        (numbers.signed_share, {0.25: "+25.0%", -0.25: "-25.0%", 0: "0"}),
        (numbers.signed, {0.12345: "+0.123", -0.12345: "-0.123", 1e-16: "0"}),
        (numbers.rate_text, {0.1: "0.1000", 0.0123456: "0.012346", 12345.6: "12346"}),
    ],
)
def test_numbers_are_rounded_but_never_to_a_false_nothing_or_all(show, written):
    assert {value: show(value) for value in written} == written


def test_no_digit_is_shown_beyond_the_first_that_the_error_touches():
    shown = [numbers.with_error(1.23456, error) for error in (0, 1e-5, 0.0234, 0.5)]
    assert shown == ["1.235", "1.235 ± 0.00001", "1.23 ± 0.023", "1.2 ± 0.5"]
