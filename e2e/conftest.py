"""One user installs the command from a git URL and sets it up; the tests share that."""

import os
import shutil
import subprocess
import threading
from collections.abc import Iterator
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import Page, expect, sync_playwright

from harness import CHECKOUT, User
from kernel_client import Kernel, registered_kernel

MODULE = "github.com/contraction-methods/contraction"


def output(*command: str | Path, cwd: Path = CHECKOUT, env: dict[str, str] | None = None) -> str:
    return subprocess.check_output(command, cwd=cwd, env=env, text=True).strip()


@pytest.fixture(scope="session")
def binary(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The result of "go install", from a git URL that holds the working tree."""
    folder = tmp_path_factory.mktemp("install")
    repository = folder / "repository"
    repository.mkdir()
    for name in ("cmd", "internal", "notebooks", "pkg"):
        shutil.copytree(CHECKOUT / name, repository / name)
    for name in ("embed.go", "go.mod", "go.sum"):
        shutil.copy(CHECKOUT / name, repository)
    (folder / "gitconfig").write_text(
        "[user]\nname = Test\nemail = test@example.org\n"
        f'[url "{repository.as_uri()}"]\ninsteadOf = https://{MODULE}\n'
    )
    cache = Path(output("go", "env", "GOMODCACHE"), "cache", "download")
    env = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")} | {
        "GIT_CONFIG_GLOBAL": str(folder / "gitconfig"),
        "GIT_ALLOW_PROTOCOL": "file",
        "GOBIN": str(folder / "bin"),
        "GOPRIVATE": MODULE,
        # A module cache of its own keeps this throwaway version out of the real one.
        "GOMODCACHE": str(folder / "modules"),
        "GOPROXY": f"{cache.as_uri()},{output('go', 'env', 'GOPROXY')}",
        "GOSUMDB": "off",
        "GOFLAGS": "-modcacherw",
    }
    for command in ("init --quiet --initial-branch=main", "add .", "commit --quiet --message=Snapshot"):
        output("git", *command.split(), cwd=repository, env=env)
    go = Path(output("go", "env", "GOROOT"), "bin", "go")
    output(go, "install", f"{MODULE}/cmd/contraction@main", cwd=folder, env=env)
    shutil.rmtree(repository)
    shutil.rmtree(folder / "modules")
    return folder / "bin" / "contraction"


@pytest.fixture(scope="session")
def user(binary: Path, tmp_path_factory: pytest.TempPathFactory) -> User:
    """A user whose first set-up was interrupted and then resumed."""
    home = tmp_path_factory.mktemp("user")
    go_path = f"{output('go', 'env', 'GOROOT')}/bin{os.pathsep}{os.environ['PATH']}"
    env = os.environ | {
        "PATH": go_path,
        "CONTRACTION_HOME": str(home / "course tools"),
        # Settings meant for other projects must not reach the course.
        "GOFLAGS": "-mod=vendor",
        "GOWORK": str(home / "elsewhere.work"),
        "PYTHONHOME": str(home / "no-python"),
    }
    user = User(binary, home, env)
    with user.start(home / "first.log", "setup") as first:
        first.wait_for("Building the Go kernel")
        assert first.ctrl_c() == 1
        assert "run the same command again to resume" in first.output()
    second = user.run("setup")
    assert second.returncode == 0, second.stdout
    assert "Installing JupyterLab" not in second.stdout
    return user


@pytest.fixture
def offline(user: User, tmp_path: Path) -> Iterator[User]:
    """The user with an empty home folder and with every download sent to a proxy that refuses.

    A test fails if anything asks that proxy.
    """
    asked: list[str] = []

    class Refuse(BaseHTTPRequestHandler):
        def log_message(self, *_: object) -> None:
            asked.append(self.requestline)

    with ThreadingHTTPServer(("127.0.0.1", 0), Refuse) as proxy:
        threading.Thread(target=proxy.serve_forever).start()
        env = {
            k: v for k, v in user.env.items() if not k.lower().endswith("_proxy") and not k.startswith("XDG_")
        }
        for name in ("GOPROXY", "HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy"):
            env[name] = f"http://127.0.0.1:{proxy.server_port}"
        for name in ("GOCACHE", "GOMODCACHE", "GOPATH", "GOENV"):
            env[name] = output("go", "env", name)
        home = tmp_path / "home"
        home.mkdir()
        yield replace(user, home=home, env=env | {"HOME": str(home)})
        proxy.shutdown()
    assert asked == []


@pytest.fixture
def kernel(offline: User, tmp_path: Path) -> Iterator[Kernel]:
    """A new learner's kernel."""
    with registered_kernel(offline, tmp_path) as started:
        yield started


@pytest.fixture
def page() -> Iterator[Page]:
    """A Chromium tab. A test fails if it requests anything from another machine."""
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    chromium = next(filter(None, map(shutil.which, names)), None)
    if chromium is None:
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("no browser: install Chromium, or set CHROMIUM to its path")
    outside: list[str] = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])
        page = browser.new_page(viewport={"width": 1280, "height": 1000})
        page.set_default_timeout(25_000)
        expect.set_options(timeout=25_000)
        page.on("request", lambda request: outside.append(request.url))
        yield page
        browser.close()
    assert [url for url in outside if not url.startswith(("http://127.0.0.1:", "data:", "blob:"))] == []
