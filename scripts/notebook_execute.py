"""Runs a notebook in the Deno kernel, and prints it with its new outputs.

The kernel can publish a cell's result after it has said that it is idle, and nbclient then loses
the result. So messages are filed under the request that caused them, whenever they arrive.

Usage: python notebook_execute.py NOTEBOOK SECONDS
"""

import sys
import time
from pathlib import Path
from queue import Empty
from typing import Any

import nbformat
from jupyter_client.manager import start_new_kernel

QUIET_AFTER_CELL = 0.05
QUIET_AT_END = 0.5
OUTPUT_TYPES = {"stream", "display_data", "execute_result", "error"}


class Recorder:
    """Turns the kernel's messages into the outputs of cells."""

    def __init__(self, client: Any, deadline: float) -> None:
        self.client = client
        self.deadline = deadline
        self.cells: dict[str, Any] = {}
        self.idle: set[str] = set()
        self.displays: dict[str, Any] = {}

    def run(self, cell: Any) -> bool:
        """Runs one cell, and says whether it succeeded."""
        request = self.client.execute(cell.source, allow_stdin=False)
        self.cells[request] = cell
        while request not in self.idle:
            self.drain(QUIET_AFTER_CELL)
        while True:
            reply = self.client.get_shell_msg(timeout=max(1, self.deadline - time.monotonic()))
            if reply["parent_header"].get("msg_id") == request:
                cell.execution_count = len(self.cells)
                return bool(reply["content"]["status"] == "ok")

    def drain(self, quiet: float) -> None:
        """Files messages until none has come for `quiet` seconds."""
        while True:
            if time.monotonic() > self.deadline:
                sys.exit(f"code cell {len(self.cells)} was still running when time ran out")
            if not self.client.is_alive():
                sys.exit(f"the kernel died in code cell {len(self.cells)}")
            try:
                self.file(self.client.get_iopub_msg(timeout=quiet))
            except Empty:
                return

    def file(self, message: dict[str, Any]) -> None:
        kind, content = message["msg_type"], message["content"]
        request = message["parent_header"].get("msg_id")
        display_id = (content.get("transient") or {}).get("display_id")
        if kind == "status" and content["execution_state"] == "idle":
            self.idle.add(request)
        elif kind == "update_display_data" and display_id in self.displays:
            self.displays[display_id].data = nbformat.from_dict(content["data"])
        elif kind in OUTPUT_TYPES and request in self.cells:
            outputs = self.cells[request].outputs
            if kind == "stream" and outputs and outputs[-1].get("name") == content["name"]:
                outputs[-1].text += content["text"]
                return
            outputs.append(nbformat.v4.output_from_msg(message))
            if display_id:
                self.displays[display_id] = outputs[-1]


def execute(path: Path, seconds: float) -> Any:
    notebook = nbformat.read(path, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in cells:
        cell.update(outputs=[], execution_count=None, metadata={})
    deadline = time.monotonic() + seconds
    manager, client = start_new_kernel(kernel_name="deno", cwd=str(path.parent), stdout=sys.stderr)
    try:
        recorder = Recorder(client, deadline)
        for cell in cells:
            if not recorder.run(cell):
                break
        recorder.drain(QUIET_AT_END)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    nbformat.validate(notebook)
    return notebook


if __name__ == "__main__":
    executed = execute(Path(sys.argv[1]), float(sys.argv[2]))
    sys.stdout.buffer.write(nbformat.writes(executed).encode() + b"\n")
