from support.matrices import MATRIX


def test_sweep_takes_several_files_as_random_years(run, saved):
    files = saved(MATRIX, "a.csv"), saved(MATRIX.replace(",2", ",3"), "b.csv")
    arguments = "sweep", *map(str, files), "--thetas", "0,1", "--steps", "5000"
    assert run(*arguments).stdout == run(*arguments, "--stochastic").stdout
