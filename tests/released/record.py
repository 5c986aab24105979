#!/usr/bin/env python3
"""Records what the release writes and replies: `record.py RELEASED_BINARY`."""
import json
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
BINARY = Path(sys.argv[1]).resolve()
WRITTEN = {
    "awkward-out.mc": "convert awkward.mc",
    "awkward-out.jff": "convert awkward.mc",
    "awkward-out.mata": "convert awkward.mc",
    "awkward-dfa.mc": "determinize awkward.mc",
    "letters-out.mc": "convert letters.mc",
    "letters-dfa.mc": "determinize --complete letters.mc",
    "letters-min.jff": "minimize letters.mc",
    "thirds-out.mata": "convert thirds.mc",
    "controls-out.mata": "convert controls.mc",
    "list-out.mc": "convert list.mc",
    "pairs.mc": "intersect thirds.mc 're:[01]*0'",
    "classes.mc": r"minimize 're:[^x]\t[α-ω]'",
    "marks-out.mc": "convert marks.mc",
    "marks-five.mc": "convert marks.mc --to quintuples",
    "marks-out.jff": "convert marks.mc",
    "copy-out.jff": "convert copy.mc",
    "flip-out.mc": "convert flip.txt",
    "blocks-out.mc": "convert blocks.jff",
    "gcd-out.mc": "convert gcd.mc",
}


def call(line: str, folder: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([str(BINARY), *shlex.split(line)], cwd=folder, capture_output=True, encoding="utf-8")


def held(value: object, key: str = "") -> object:
    """The value, less what is held only by its type."""
    if isinstance(value, str) and key in ("message", "steps", "text", "about", "solver"):
        return "…"
    if key == "seconds":
        return 0.0
    if key == "warnings":
        return []
    if isinstance(value, dict):
        return {name: held(part, name) for name, part in value.items()}
    if isinstance(value, list):
        return [held(part) for part in value]
    return value


with tempfile.TemporaryDirectory() as folder:
    for source in ("examples/machines", "files"):
        shutil.copytree(HERE / source, folder, dirs_exist_ok=True)
    for name, line in WRITTEN.items():
        call(f"{line} -o {name}", folder).check_returncode()
        shutil.copy(Path(folder, name), HERE / "written")
    for path in (HERE / "meanings.txt", HERE / "replies.txt", HERE / "proofs.txt"):
        lines = []
        for line in path.read_text("utf-8").splitlines():
            if line.startswith("$ "):
                reply = call(f"--json {line[2:]}", folder)
                objects = [held(json.loads(text)) for text in reply.stdout.splitlines()]
                lines += [line, *(json.dumps(o, ensure_ascii=False, separators=(",", ":")) for o in objects)]
                lines.append(f"exit {reply.returncode}")
            elif not line.startswith(("{", "exit ")):
                lines.append(line)
        path.write_text("\n".join(lines) + "\n", "utf-8")
