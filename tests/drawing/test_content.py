from support.figures import TEASEL, texts


def test_a_cutoff_says_how_much_it_hides():
    elasticity = TEASEL.phases[0].elasticity
    small = elasticity[(elasticity > 0) & (elasticity < 0.01)]
    assert f"{len(small)} arcs, each under 1.0%, that together hold {small.sum():.1%}" in " ".join(
        texts(TEASEL.diagram(cutoff=0.01))
    )
