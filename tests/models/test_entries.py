import pandas as pd
import pytest
from support.files import LABELLED, STAGES

import lifecycle_graph as lcg


def test_a_data_frame_with_its_labels_in_a_column_gets_the_remedy():
    with pytest.raises(lcg.LifeCycleError, match="index_col=0"):
        lcg.Model(pd.DataFrame(LABELLED[1:], columns=["stage", *STAGES]))
