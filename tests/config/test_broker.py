"""The broker in a folder, after a write that was cut short."""

from queue import Empty

import pytest
from kombu import Connection
from kombu.transport.virtual import BrokerState

from config.broker import Transport


@pytest.fixture
def connect(tmp_path, monkeypatch):
    # kombu remembers its queues for the whole process, and would not set them up in this folder.
    monkeypatch.setattr(Transport, "global_state", BrokerState())
    folders = {name: str(tmp_path) for name in ("data_folder_in", "data_folder_out")}
    options = folders | {"control_folder": str(tmp_path / "control")}
    return lambda: Connection(transport="config.broker:Transport", transport_options=options)


def test_a_half_written_message_is_dropped(connect, tmp_path):
    with connect() as connection, connection.SimpleQueue("solve") as queue:
        (tmp_path / "0_cut-short.solve.msg").touch()
        queue.put("hello")
        with pytest.raises(Empty):
            queue.get_nowait()
        assert queue.get_nowait().payload == "hello"


def test_an_emptied_table_of_queues_is_written_again(connect, tmp_path):
    (tmp_path / "control").mkdir()
    (tmp_path / "control" / "mail.exchange").touch()
    with connect() as connection, connection.SimpleQueue("mail") as queue:
        queue.put("hello")
        assert queue.get_nowait().payload == "hello"
