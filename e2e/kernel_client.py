"""Drive the learner's kernel as another Jupyter would."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from harness import PATIENCE, User

CURSOR = "‸"


@dataclass
class Result:
    """What a cell showed, and how it ended."""

    status: str = ""
    text: str = ""  # both streams and the error, as they came
    displays: int = 0
    reply: dict[str, Any] = field(default_factory=dict)


@dataclass
class Kernel:
    manager: KernelManager
    client: BlockingKernelClient

    def run(self, code: str) -> Result:
        return self.finish(self.client.execute(code))

    def finish(self, request: str, stop_at: str | None = None) -> Result:
        """Follow the oldest request to its end. Press Stop once its output has the text `stop_at`."""
        result = Result()
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            content = message["content"]
            if message["parent_header"].get("msg_id") != request:
                continue
            if content.get("execution_state") == "idle":
                break
            result.text += content.get("text", "") + "\n".join(content.get("traceback", []))
            result.displays += message["msg_type"] == "display_data"
            if stop_at is not None and stop_at in result.text:
                self.manager.interrupt_kernel()
                stop_at = None
        reply = self.client.get_shell_msg(timeout=PATIENCE)
        while reply["parent_header"]["msg_id"] != request:
            reply = self.client.get_shell_msg(timeout=PATIENCE)
        return replace(result, status=reply["content"]["status"], reply=reply["content"])

    def complete(self, typed: str) -> list[str]:
        """Return the code as each completion at CURSOR would leave it."""
        code = typed.replace(CURSOR, "")
        reply = self.client.complete(code, typed.index(CURSOR), reply=True, timeout=PATIENCE)["content"]
        return [
            code[: reply["cursor_start"]] + name + code[reply["cursor_end"] :] for name in reply["matches"]
        ]

    def document(self, typed: str) -> str:
        reply = self.client.inspect(
            typed.replace(CURSOR, ""), typed.index(CURSOR), reply=True, timeout=PATIENCE
        )
        return str(reply["content"]["data"].get("text/markdown", ""))


@contextmanager
def registered_kernel(user: User, folder: Path) -> Iterator[Kernel]:
    user = replace(user, env=user.env | {"JUPYTER_DATA_DIR": str(folder / "data")})
    assert user.run("setup", "--register", "--dir", folder / "work").returncode == 0
    specs = KernelSpecManager(kernel_dirs=[str(folder / "data" / "kernels")])
    manager = KernelManager(kernel_name="contraction", kernel_spec_manager=specs)
    manager.start_kernel(env=user.env, cwd=folder)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(PATIENCE)
        yield Kernel(manager, client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel()
