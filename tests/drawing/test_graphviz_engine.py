import pytest
from PIL import Image
from support.figures import TEASEL


@pytest.mark.parametrize("ending", ["png", "tif"])
def test_a_raster_file_knows_its_resolution(tmp_path, ending):
    for draw in (TEASEL.draw, TEASEL.loops.plot):
        draw(path := tmp_path / f"a.{ending}", width="3in", dpi=200)
        with Image.open(path) as image:
            assert (image.width, *image.info["dpi"]) == pytest.approx((600, 200, 200), abs=1)
