import base64
import json
import time
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from PIL import Image
from support.app import asked, running, sent

from lifecycle_graph.reading.limits import MAX_FILE_BYTES

MATRIX = b"0,2\n0.5,0\n"


def test_it_listens_on_loopback_alone(address):
    port = urlsplit(address).port
    sockets = [
        line.split()
        for table in Path("/proc/net").glob("tcp*")
        for line in table.read_text().splitlines()
    ]
    if not sockets:
        pytest.skip("this system does not list its sockets in /proc")
    listening = [row[1] for row in sockets if row[3] == "0A" and row[1].endswith(f":{port:04X}")]
    assert listening == [f"0100007F:{port:04X}"]


@pytest.mark.parametrize("body", [None, '{"arguments": ["describe"]}'])
def test_it_needs_its_token_its_host_and_its_origin(address, body):
    own = urlsplit(address).netloc
    assert sent(address, body, Origin=f"http://{own}")[0] == 200
    for wrong in (
        {"query": ""},
        {"query": "token=%C3%A9"},
        {"Host": "example.test"},
        {"Host": f"{own}.example.test"},
        {"Origin": "http://example.test"},
        {"Origin": "null"},
    ):
        assert sent(address, body, **wrong)[0] == 403


def test_content_goes_up_and_files_come_back(address, tmp_path):
    answer = asked(address, "analyse", "m", "-o", target := tmp_path / "a.json", m=MATRIX)
    result = json.loads(base64.b64decode(answer["files"][str(target)]))
    assert (result["growth_rate"], target.exists()) == (pytest.approx(1), False)
    assert (
        len(asked(address, "report", "m", "--variants", 2, "-o", tmp_path / "c", m=MATRIX)["files"])
        == 3
    )
    assert not (tmp_path / "c").exists()


def test_no_request_can_name_a_file_on_the_machine(address, tmp_path):
    (matrix := tmp_path / "m.csv").write_bytes(MATRIX)
    (style := tmp_path / "s.toml").write_text('width = "85mm"')
    Image.new("RGB", (9, 9)).save(picture := tmp_path / "p.png")
    for arguments in (
        ["analyse", matrix],
        ["analyse", "private.csv"],
        ["analyse", "-"],
        ["analyse", "example:../../pyproject"],
        ["analyse", "m", "--fecundity", matrix],
        ["draw", "m", "--style", style, "-o", "a.svg"],
        ["draw", "m", "--image", f"1={picture}", "-o", "a.svg"],
        ["app", matrix],
        ["worker"],
        ["r-file"],
    ):
        answer = asked(address, *arguments, m=MATRIX, **{str(picture): picture.read_bytes()})
        assert (answer["status"], answer["output"], answer["files"]) == (2, "", {}), arguments


def test_a_request_over_the_limit_or_of_another_shape_is_refused(address):
    megabytes = (b" " * (1 << 20) for _ in range((MAX_FILE_BYTES * 4 // 3 >> 20) + 2))
    assert sent(address, megabytes)[0] == 413
    assert sent(address, "{")[0] == 400
    assert json.loads(sent(address, "[1]")[1])["status"] != 0
    assert asked(address, "analyse", "m", m=MATRIX)["status"] == 0


def children(process):
    return set(Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split())


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="needs /proc")
def test_long_work_reports_progress_and_ends_when_its_asker_leaves():
    with running() as (address, server):
        parts = urlsplit(address)
        connection = HTTPConnection(parts.netloc, timeout=60)
        long = {"arguments": ["analyse", "example:hudsonia", "--steps", "1e8"]}
        connection.request("POST", f"/?{parts.query}", json.dumps(long))
        reply = connection.getresponse()
        assert "progress" in json.loads(reply.readline())
        working = children(server)
        reply.close()
        connection.close()
        deadline = time.monotonic() + 20
        while working <= children(server) and time.monotonic() < deadline:
            time.sleep(0.05)
        assert working - children(server)
        assert asked(address, "analyse", "m", m=MATRIX)["status"] == 0
