"""The workbench's commands `train`, `compare` and `sweep`, and scenarios as dicts."""

import csv
import html
import json
import os
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import jpype

from nomarl._command import Messages, java_command, run
from nomarl._java import as_seed, interruptible, java_class, python_errors
from nomarl._methods import OwnMethod
from nomarl._policies import PathLike, whole
from nomarl._scenario import Scenario, ScenarioLike, absolute, as_json

MethodLike = str | Callable[..., Any] | Mapping[str, Any]

TEXT_COLUMNS = ("scenario", "label", "method", "error")


class Report(dict[str, Any]):
    """A command's JSON fields, with the rows of `results.csv` as `results`. A notebook shows it as its report."""

    def __init__(self, fields: Mapping[str, Any]) -> None:
        super().__init__(fields)
        with Path(self["report"]).with_name("results.csv").open(encoding="utf-8-sig", newline="") as table:
            self["results"] = [{key: _typed(key, cell) for key, cell in row.items()} for row in csv.DictReader(table)]

    def _repr_html_(self) -> str:
        page = html.escape(Path(self["report"]).read_text(encoding="utf-8"))
        return f'<iframe srcdoc="{page}" style="width: 100%; height: 80vh; border: 0"></iframe>'


def _typed(column: str, cell: str) -> Any:
    if cell and column not in TEXT_COLUMNS:
        with suppress(ValueError):
            return json.loads(cell)
    # The file puts a quote before text that a spreadsheet would take for a formula.
    return cell[1:] if cell[:1] == "'" and cell[1:2] in tuple("=+-@") else cell or None


def _anchored(value: Any, folder: str) -> Any:
    """The document with the files that it names as absolute paths, so that it means the same from any folder."""
    if isinstance(value, list):
        return [_anchored(item, folder) for item in value]
    if not isinstance(value, dict):
        return value
    return {
        key: os.path.join(folder, item) if key.lower() == "file" and isinstance(item, str) else _anchored(item, folder)
        for key, item in value.items()
    }


def scenario(base: ScenarioLike, changes: Mapping[str, Any] | None = None, /, **more: Any) -> dict[str, Any]:
    """A scenario as a dict, changed by the keys of a study's `vary`. Pass keys such as "users.2.gainDb" in a dict."""
    loaded = Scenario(base)
    edits = _anchored(json.loads(as_json({**(changes or {}), **more})), absolute(""))
    with python_errors():
        document: dict[str, Any] = _anchored(json.loads(str(loaded.session.edited(json.dumps(edits)))), loaded.folder)
    document.setdefault("name", str(loaded.session.scenario().name()))
    Scenario(document)
    return document


@contextmanager
def _as_argument(given: ScenarioLike) -> Iterator[str]:
    """An example's name or a path as it is, and a dict as a temporary file."""
    if isinstance(given, str | os.PathLike):
        yield os.fsdecode(given)
        return
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "scenario.json")
        file.write_text(json.dumps(scenario(given)), encoding="utf-8")
        yield str(file)


def _settings(steps: float | None, model_free: bool, no_dropping: bool, more: Mapping[str, Any] | None) -> str:
    named = {
        "steps": None if steps is None else whole("steps", steps),
        "modelFree": model_free,
        "noDropping": no_dropping,
    }
    return as_json({**(more or {}), **{key: value for key, value in named.items() if value}})


def _flags(settings: str) -> list[str]:
    return [
        f"--set={key}={','.join(map(str, value)) if isinstance(value, list) else json.dumps(value).strip(chr(34))}"
        for key, value in json.loads(settings).items()
    ]


def train(
    scenario: ScenarioLike,
    agent: str | None = None,
    *,
    out: PathLike,
    steps: float | None = None,
    seed: int | None = None,
    model_free: bool = False,
    no_dropping: bool = False,
    settings: Mapping[str, Any] | None = None,
    data: PathLike | None = None,
    resume: bool = False,
    overwrite: bool = False,
    progress: bool = True,
) -> dict[str, Any]:
    """The fields of `noma train --json`. `feasible` says whether the limits were confirmed, and `out` is a policy."""
    options = {"agent": agent, "seed": None if seed is None else as_seed(seed), "data": data and absolute(data)}
    flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
    flags += ["--resume"] * resume + ["--overwrite"] * overwrite
    flags += _flags(_settings(steps, model_free, no_dropping, settings))
    with _as_argument(scenario) as name:
        return run(["train", name, f"--out={absolute(out)}", *flags], progress)


def _entries(methods: Sequence[MethodLike]) -> list[Any]:
    if isinstance(methods, str | Mapping) or callable(methods):
        raise ValueError("methods must be a list")
    return [{"method": entry} if callable(entry) else entry for entry in methods]


def _is_own(entry: Any) -> bool:
    return isinstance(entry, Mapping) and (
        callable(entry.get("method")) or not isinstance(entry.get("policy", ""), str | os.PathLike)
    )


@contextmanager
def _stopping() -> Iterator[threading.Event]:
    """An event that is set on Ctrl-C. Learners run on Java's threads, which Python does not interrupt."""
    stopped = threading.Event()
    try:
        yield stopped
    except BaseException:
        stopped.set()
        raise


def _java_methods(own: Sequence[OwnMethod]) -> Any:
    return jpype.JArray(java_class("experiments.internal.bridge.ForeignMethod"))([method.java for method in own])


def _built_in_flags(entries: Sequence[Any]) -> list[str]:
    names = [entry for entry in entries if isinstance(entry, str)]
    files = [entry for entry in entries if not isinstance(entry, str)]
    if not all(isinstance(entry, Mapping) and set(entry) == {"label", "policy"} for entry in files):
        raise ValueError(
            "a method is a name, a function, or a dict with a label and either a function as its method or a "
            "policy; to give a built-in method settings of its own, use sweep"
        )
    is_baseline = java_class("experiments.internal.bridge.Session").isBaseline
    return [
        f"--agents={','.join(name for name in names if not is_baseline(name)) or 'none'}",
        f"--baselines={','.join(name for name in names if is_baseline(name)) or 'none'}",
        *(f"--policy={entry['label']}={os.fsdecode(entry['policy'])}" for entry in files),
    ]


def compare(
    scenario: ScenarioLike,
    methods: Sequence[MethodLike] | None = None,
    *,
    seeds: int = 1,
    steps: float | None = None,
    out: PathLike | None = None,
    seed: int = 1,
    model_free: bool = False,
    no_dropping: bool = False,
    settings: Mapping[str, Any] | None = None,
    episodes: float | None = None,
    progress: bool = True,
) -> Report:
    """The fields of `noma compare --json`, with the rows of `results.csv` as `results`.

    A method is a built-in one's name, `{"label": ..., "policy": ...}`, or `{"label": ..., "method": learn}`. There,
    `learn(envs, seed, steps)` plays at most `steps` slots of `envs`, and returns a policy or a list of candidates.
    """
    entries = _entries(methods or [])
    shared = _settings(steps, model_free, no_dropping, settings)
    count = 0 if episodes is None else whole("episodes", episodes)
    flags = [] if methods is None else _built_in_flags([entry for entry in entries if not _is_own(entry)])
    # The command refuses settings that none of its own methods takes.
    learns = "--agents=none" not in flags
    flags += _flags(shared if learns else _settings(None, False, no_dropping, None))
    flags += [f"--seeds={seeds}", f"--seed={as_seed(seed)}"]
    flags += [f"--episodes={count}"] * (count > 0) + ([] if out is None else [f"--out={absolute(out)}"])
    with _stopping() as stopped, _as_argument(scenario) as name, tempfile.TemporaryDirectory() as scratch:
        own = [OwnMethod(entry, stopped, progress) for entry in entries if _is_own(entry)]
        labels = [method.label for method in own] + [
            flag.split("=")[1] for flag in flags if flag.startswith("--policy=")
        ]
        if len(set(labels)) < len(labels):
            raise ValueError("two methods have the same label")
        fields = run(["compare", name, *flags], progress)
        fields["report"] = absolute(fields["report"])
        if own:
            heard: list[str] = []
            hear = jpype.JProxy("java.util.function.Consumer", dict={"accept": lambda text: heard.append(str(text))})
            session, runs = Scenario(name).session, java_class("experiments.internal.bridge.OwnRuns")
            arguments = (session, _java_methods(own), shared, as_seed(seed), seeds, count, scratch, hear)
            fields["notes"] = str(interruptible(lambda: runs(*arguments).addTo(os.path.dirname(fields["report"]))))
            fields["warnings"] += heard
            for message in heard:
                warnings.warn(message, stacklevel=2)
    return Report(fields)


def sweep(
    study: PathLike | Mapping[str, Any], out: PathLike, threads: int | None = None, progress: bool = True
) -> Report:
    """The fields of `noma sweep --json`, with the rows of `results.csv` as `results`.

    A study that is a dict may have the methods that `compare` takes. Their finished jobs are reused only if they have a
    `"version"`, which you must change whenever they do.
    """
    messages = Messages(progress)
    with _stopping() as stopped, tempfile.TemporaryDirectory() as scratch:
        own: list[OwnMethod] = []
        if isinstance(study, Mapping):
            entries = _entries(study.get("methods", []))
            for place, entry in enumerate(entries):
                if _is_own(entry):
                    own.append(OwnMethod(entry, stopped, progress))
                    entries[place] = {
                        "method": own[-1].label,
                        "label": own[-1].label,
                        "settings": entry.get("settings", {}),
                    }
                elif isinstance(entry, Mapping) and os.path.exists(entry.get("policy", "")):
                    entries[place] = {**entry, "policy": absolute(entry["policy"])}
            document = _anchored(json.loads(as_json({**study, "methods": entries})), absolute(""))
            if isinstance(document.get("scenario"), str) and os.path.exists(document["scenario"]):
                document["scenario"] = absolute(document["scenario"])
            file = os.path.join(scratch, "study.json")
            Path(file).write_text(json.dumps(document, indent=1), encoding="utf-8")
        else:
            file = absolute(study) if os.path.exists(study) or os.fsdecode(study) != "many-users" else "many-users"
        hear = jpype.JProxy(
            java_class("experiments.internal.bridge.Sweeping").Messages,
            dict={"take": lambda text: None if stopped.is_set() else messages.take(str(text))},
        )
        count = (os.cpu_count() or 1) if threads is None else whole("threads", threads)
        arguments = [file, f"--out={absolute(out)}", "--json"]
        sweeping = java_class("experiments.internal.bridge.Sweeping")
        ended = interruptible(lambda: sweeping.run(_java_methods(own), java_command(), count, hear, arguments))
    messages.forget(scratch)
    return Report(messages.result(int(ended.exitCode()), str(ended.out())))
