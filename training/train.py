"""Trains a model for `parambi encode --method neural`. Run it again after a stop, and it goes on where it was."""

import argparse
import json
import math
import shutil
import subprocess
import sys
import time
from pathlib import Path

import torch

from model_file import write_model
from network import Encoder
from scenes import Sounds
from steps import Lessons
from tables import Prepared, load_prepared

PREPARE = Path(__file__).resolve().parent.parent / "dist" / "training" / "prepare.js"
LEARNING_RATE = 6e-3
CUE_WEIGHT = 10
WARM_UP_STEPS = 20
STEPS_PER_SAVE = 50


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--array", required=True, help="a preset, or any array file")
    parser.add_argument("--sounds", required=True, type=Path, help="a folder of WAV files")
    parser.add_argument("-o", "--output", required=True, type=Path, help="the model to write")
    parser.add_argument("--order", type=int, default=2, help="the highest Ambisonic order; 2 by default")
    parser.add_argument("--rate", type=int, default=16000, help="hertz; half of it is the band; 16000 by default")
    parser.add_argument("--steps", type=int, default=11000, help="11000 by default")
    parser.add_argument("--rooms", type=int, default=100, help="rooms to simulate; 100 by default")
    parser.add_argument("--map-weight", type=float, default=1, help="of the power-map loss; 1 by default")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if min(arguments.steps, arguments.rooms, arguments.order) < 1:
        parser.error("--steps, --rooms and --order must be 1 or more.")
    return arguments


def open_run(folder: Path, settings: str, output: Path) -> None:
    """The folder keeps a run until its model is written."""
    record = folder / "settings.json"
    if record.exists() and record.read_text() != settings:
        sys.exit(f"error: {folder} holds a run with other settings:\n{record.read_text()}\nRepeat them, or delete it.")
    if output.exists():
        sys.exit(f"error: {output} exists.\nDelete it, or name another file.")
    folder.mkdir(parents=True, exist_ok=True)
    record.write_text(settings)


def prepare(folder: Path, arguments: argparse.Namespace) -> Prepared:
    path, partial = folder / "prepared.safetensors", folder / "prepared.partial"
    if not path.exists():
        if not PREPARE.exists():
            sys.exit("error: parambi's simulator is not built.\nRun npm run build in the repository.")
        numbers = [arguments.order, arguments.rate, arguments.rooms, arguments.seed]
        if subprocess.run(["node", PREPARE, arguments.array, *map(str, numbers), partial], check=False).returncode:
            shutil.rmtree(folder)
            sys.exit(1)
        partial.replace(path)
    return load_prepared(path)


def train(encoder: Encoder, lessons: Lessons, checkpoint: Path, arguments: argparse.Namespace) -> None:
    matrices, vectors = ([each for each in encoder.parameters() if each.dim() == axes] for axes in (2, 1))
    optimisers = [
        torch.optim.Muon(matrices, weight_decay=0.01, adjust_lr_fn="match_rms_adamw"),
        torch.optim.Adam(vectors, betas=(0.9, 0.98)),
    ]
    first = 0
    if checkpoint.exists():
        first, weights, moments = torch.load(checkpoint)
        encoder.load_state_dict(weights)
        for optimiser, state in zip(optimisers, moments, strict=True):
            optimiser.load_state_dict(state)
        print(f"Resuming after step {first}.", file=sys.stderr)
    weight_of = {"magnitude": 1, "SI-SNR": -1, "coherence": 1, "map": arguments.map_weight, "cues": CUE_WEIGHT}
    started = time.monotonic()
    recent: list[list[float]] = []
    for step in range(first, arguments.steps):
        rate = min(1, (step + 1) / WARM_UP_STEPS) * math.cos(math.pi / 2 * step / arguments.steps) ** 2
        figures = lessons.figures(encoder, step)
        encoder.zero_grad()
        torch.stack([weight * figures[name] for name, weight in weight_of.items()]).sum().backward()
        if torch.nn.utils.clip_grad_norm_(encoder.parameters(), 2).isfinite():
            for optimiser in optimisers:
                optimiser.param_groups[0]["lr"] = LEARNING_RATE * rate
                optimiser.step()
        else:
            print(f"\nStep {step + 1} is left out, as its gradient overflowed.", file=sys.stderr)

        done = step + 1
        recent = [*recent[1 - STEPS_PER_SAVE :], [figure.item() for figure in figures.values()]]
        is_saved = done % STEPS_PER_SAVE == 0 or done == arguments.steps
        if is_saved:
            moments = [optimiser.state_dict() for optimiser in optimisers]
            torch.save([done, encoder.state_dict(), moments], checkpoint.with_suffix(".partial"))
            checkpoint.with_suffix(".partial").replace(checkpoint)
        if is_saved or sys.stderr.isatty():
            minutes = (time.monotonic() - started) / (done - first) * (arguments.steps - done) / 60
            means = zip(figures, torch.tensor(recent).mean(0).tolist(), strict=True)
            line = f"step {done} of {arguments.steps}, {minutes:.0f} min left: "
            line += ", ".join(f"{name} {mean:.2f}" for name, mean in means)
            print(line, end="  \r" if sys.stderr.isatty() and done < arguments.steps else "\n", file=sys.stderr)


def main() -> None:
    arguments = parse_arguments()
    if not hasattr(torch.optim, "Muon"):
        sys.exit(f"error: PyTorch {torch.__version__} is too old.\nInstall 2.9 or later, as environment.yml does.")
    # The tensors are small, so a second thread gains little, and one makes a run repeat exactly.
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(arguments.seed)
    sounds = Sounds(arguments.sounds)
    named = {**vars(arguments), "array": Path(arguments.array).name, "sounds": arguments.sounds.resolve().name}
    settings = json.dumps({name: value for name, value in named.items() if name != "output"})
    folder = arguments.output.with_name(f"{arguments.output.name}.run")
    open_run(folder, settings, arguments.output)
    prepared = prepare(folder, arguments)
    encoder = Encoder(prepared.harmonics)
    train(encoder, Lessons(prepared, sounds, arguments.seed), folder / "checkpoint.pt", arguments)
    write_model(arguments.output, encoder, prepared, settings)
    shutil.rmtree(folder)
    print(f"Wrote {arguments.output}")


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("\nStopped. The same command goes on from the last save.")
