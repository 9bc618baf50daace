"""The lab as a server and as a process."""

import json
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlsplit

import psutil
import pytest

from harness import User, wait_until


def test_second_start_installs_nothing_and_needs_a_token(offline: User, tmp_path: Path) -> None:
    with offline.lab(tmp_path / "work") as lab:
        assert "Setting up" not in lab.command.output()
        assert list(lab.get("/api/kernelspecs")["kernelspecs"]) == ["contraction"]
        for token in ("", "wrong"):
            with pytest.raises(HTTPError, match="403"):
                lab.get("/api/contents", token)
        sockets = psutil.Process(lab.command.process.pid).net_connections()
        assert {s.laddr[0] for s in sockets if s.status == psutil.CONN_LISTEN and s.laddr} == {"127.0.0.1"}

        taken = offline.run("lab", "--no-browser", f"--port={urlsplit(lab.address).port}")
        assert taken.returncode == 1
        assert "is taken" in taken.stdout
        assert lab.command.ctrl_c() == 0


def test_opens_the_browser_on_the_welcome_notebook(offline: User, tmp_path: Path) -> None:
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{opened}"\n')
    browser.chmod(0o755)
    offline.env["BROWSER"] = str(browser)
    with offline.lab(tmp_path / "work", "--no-browser=false") as lab:
        wait_until(lambda: opened.exists() and opened.read_text(), "the browser")
        assert opened.read_text().strip() == lab.address
        assert "/00-welcome.ipynb?token=" in lab.address


def test_own_jupyter_is_neither_read_nor_written(offline: User, tmp_path: Path) -> None:
    own = {
        offline.home / ".jupyter/jupyter_server_config.py": "import os; os._exit(7)",
        offline.home / ".local/share/jupyter/kernels/contraction/kernel.json": '{"display_name": "Mine"}',
    }
    for path, text in own.items():
        path.parent.mkdir(parents=True)
        path.write_text(text)
    offline.env["JUPYTER_CONFIG_PATH"] = str(offline.home / ".jupyter")
    before = set(offline.home.rglob("*"))
    with offline.lab(tmp_path / "work") as lab:
        kernel = lab.get("/api/kernelspecs")["kernelspecs"]["contraction"]
        assert kernel["spec"]["display_name"] == "Go (Contraction)"
    added = [str(path.relative_to(offline.home)) for path in set(offline.home.rglob("*")) - before]
    assert [name for name in added if "jupyter" in name.lower() or "ipython" in name] == []
    assert {path: path.read_text() for path in own} == own


def test_edits_survive_and_only_shipped_outputs_are_trusted(offline: User, tmp_path: Path) -> None:
    def trusted() -> set[bool]:
        cells = lab.get("/api/contents/00-welcome.ipynb")["content"]["cells"]
        return {cell["metadata"]["trusted"] for cell in cells if cell["cell_type"] == "code"}

    with offline.lab(tmp_path / "work") as lab:
        assert trusted() == {True}
    welcome = lab.workspace / "00-welcome.ipynb"
    notebook = json.loads(welcome.read_text())
    notebook["cells"][0]["source"] = ["Changed outside JupyterLab."]
    welcome.write_text(json.dumps(notebook))
    with offline.lab(tmp_path / "work") as lab:
        assert trusted() == {False}
    assert json.loads(welcome.read_text()) == notebook
