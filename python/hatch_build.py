"""Puts the Java modules into the package, building them first."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        if self.target_name == "wheel":
            # PyTorch's libraries are those of the platform that builds.
            build_data["tag"] = "py3-none-" + re.sub(r"\W", "_", sysconfig.get_platform())
        if (root / "src/nomarl/jars").is_dir():
            return
        folder = "src/nomarl/jars" if self.target_name == "sdist" else "nomarl/jars"
        for jar in sorted(built_jars(root.parent).glob("*.jar")):
            build_data["force_include"][str(jar)] = f"{folder}/{jar.name}"


def built_jars(checkout: Path) -> Path:
    """The Maven build sets NOMARL_JARS when it installs the package for its own tests."""
    if ready := os.environ.get("NOMARL_JARS"):
        return Path(ready)
    maven = shutil.which("mvn")
    if maven is None or not (checkout / "pom.xml").is_file():
        raise RuntimeError("building nomarl needs noma's whole checkout, Maven and a JDK (17 or later)")
    command = [maven, "-B", "-q", "-Dquick", "-Dmaven.test.skip=true", "-pl", "experiments", "-am", "package"]
    subprocess.run(command, cwd=checkout, check=True)
    return checkout / "experiments/target/unpacked/noma/lib"
