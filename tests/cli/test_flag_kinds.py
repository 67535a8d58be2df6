def test_help_is_short_and_help_all_has_every_option(run):
    short, whole = (run("analyse", flag).stdout for flag in ("--help", "--help-all"))
    assert "lifecycle-graph analyse example:teasel" in short
    assert short.count("\n  -") <= 16
    assert ("--max-work" in short, "--max-work" in whole) == (False, True)
