"""Runs noma's commands in a child process, which is also what the installed `noma` command does."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Sequence
from typing import Any

from nomarl._java import JARS, java_home, jvm_options

MAIN = "org.nomarl.experiments.Noma"
BAD_INPUT, LIMITS_NOT_MET = 2, 3


def java_command() -> list[str]:
    """The command that starts Java with all of noma, up to the main class."""
    # The JVM's own warnings would go to standard output, which belongs to results.
    quiet = ["-Xlog:disable", "-Xlog:all=error:stderr"]
    return [str(java_home() / "bin" / "java"), *quiet, *jvm_options(), "-cp", str(JARS / "*")]


def _environment() -> dict[str, str]:
    """Under the C locale, Java cannot open a file whose name is not ASCII."""
    locale = os.environ.get("LC_ALL") or os.environ.get("LC_CTYPE") or os.environ.get("LANG") or "C"
    return {**os.environ, "LC_ALL": "C.UTF-8"} if locale in ("C", "POSIX") else dict(os.environ)


def main() -> None:
    try:
        command = [*java_command(), MAIN, *sys.argv[1:]]
    except RuntimeError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(1)
    if os.name == "posix":
        os.execve(command[0], command, _environment())
    # Ctrl-C reaches Java too, which then says how to go on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(subprocess.run(command, check=False).returncode)


class Messages:
    """Takes a command's standard error line by line. Progress is passed on, and the rest comes with the result."""

    def __init__(self, progress: bool) -> None:
        self._progress = progress
        self._error: list[str] = []

    def take(self, text: str) -> None:
        for line in text.splitlines():
            if self._error or line.startswith("error: "):
                self._error.append(line.removeprefix("error: "))
            elif self._progress and not line.startswith("warning: "):
                print(line, file=sys.stderr, flush=True)

    def forget(self, folder: str) -> None:
        """Takes a temporary file of this folder, and its line numbers, out of an error about a user's dict."""
        self._error = [re.sub(re.escape(folder) + r".(\w+)\.json(, line \d+)?", r"\1", line) for line in self._error]

    def result(self, exit_code: int, out: str) -> dict[str, Any]:
        if exit_code not in (0, LIMITS_NOT_MET):
            message = "\n".join(self._error) or f"noma ended with exit code {exit_code}"
            raise ValueError(message) if exit_code == BAD_INPUT else RuntimeError(message)
        result: dict[str, Any] = json.loads(out)
        for message in result["warnings"]:
            warnings.warn(message, stacklevel=4)
        return result


def run(arguments: Sequence[object], progress: bool) -> dict[str, Any]:
    """The command's JSON result. Ctrl-C stops the command, which keeps what it would keep in a terminal."""
    messages = Messages(progress)
    command = [*java_command(), MAIN, *map(str, arguments), "--json"]
    # The result goes to a file, since a full pipe would block the command while its messages are being read.
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8") as out,
        subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=out, stderr=subprocess.PIPE, encoding="utf-8", env=_environment()
        ) as process,
    ):
        try:
            for line in process.stderr or ():
                messages.take(line)
        except BaseException:
            process.terminate()
            raise
        exit_code = process.wait()
        out.seek(0)
        return messages.result(exit_code, out.read())
