from lifecycle_graph.cli.flag_kinds import NumberList


def test_help_is_short_and_help_all_has_every_option(run):
    short, whole = (run("analyse", flag).stdout for flag in ("--help", "--help-all"))
    assert "lifecycle-graph analyse example:teasel" in short
    assert short.count("\n  -") <= 16
    assert ("--max-work" in short, "--max-work" in whole) == (False, True)


def test_a_range_of_numbers_takes_even_steps_from_end_to_end():
    lists = [
        NumberList().convert(text, None, None) for text in ("1:2:3", "2:12", "1/4, 3", "3:1:2")
    ]
    assert lists == [[1, 1.5, 2], list(range(2, 13)), [0.25, 3], [3, 1]]
