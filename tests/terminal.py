"""Run programs as a user does from a terminal."""

import os
import resource
import signal
import subprocess
import sys

from window import ROOT


def run(*command, cwd, limits=None, **environment):
    """`limits` are by the names of the module resource."""

    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)  # so that a write fails as on a full disk
        for name, most in (limits or {}).items():
            resource.setrlimit(getattr(resource, name), (most, most))

    return subprocess.run(
        list(map(str, command)),
        env=os.environ
        | {"PYTHONPATH": str(ROOT)}
        | {name: str(value) for name, value in environment.items()},
        cwd=cwd,
        preexec_fn=limit,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=600,
    )


def balancer(*arguments, **options):
    return run(sys.executable, "-m", "balancer_wb", *arguments, **options)


def saved(document, path):
    document.saveCopy(str(path))
    return path


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}
