import json


def test_a_step_puts_durations_in_years_and_leaves_json_in_steps(run):
    flags = ["analyse", "example:killer-whale", "--step=5 years"]
    assert "118 years" in run(*flags).stdout
    content = json.loads(run(*flags, "--format=json").stdout)
    assert (content["step"], round(content["generation_time"], 1)) == ("5 years", 23.7)
