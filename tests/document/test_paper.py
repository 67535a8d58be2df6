def test_decimals_never_make_a_small_share_look_like_none(run):
    text = run("analyse", "example:killer-whale", "--decimals=0").stdout
    assert " 54%" in text
    assert "<1%" in text
    assert (
        ",0.54,0.54"
        in run("analyse", "example:killer-whale", "--decimals=2", "--format=csv").stdout
    )
    run("analyse", "example:teasel", "--decimals=2", "--format=json", status=2)
