"""What `prepare.ts` has worked out for an array. `src/neural/tables.ts` describes each table."""

from dataclasses import dataclass, fields
from pathlib import Path

import torch
from safetensors import safe_open
from torch import Tensor

TINY = 1e-25


@dataclass(frozen=True)
class BinTables:
    """Each has the bins as its first axis, or as its first two."""

    whitening: Tensor
    gathering: Tensor
    beams: Tensor
    diffuse: Tensor
    fill: Tensor
    shares: Tensor
    weightings: Tensor
    breadth: Tensor
    places: Tensor
    sensitivity: Tensor
    ears: Tensor
    """[bin, ear, SN3D channel]: the MagLS decoder."""

    def at(self, bins: Tensor) -> "BinTables":
        return BinTables(*(getattr(self, field.name)[bins] for field in fields(self)))


@dataclass(frozen=True)
class Prepared:
    bins: BinTables
    harmonics: Tensor
    neighbours: Tensor
    loudspeakers: Tensor
    signature: Tensor
    map_beams: Tensor
    """[SN3D channel, direction]: beams of greatest directivity, toward directions that cover the sphere."""
    responses: Tensor
    """[room, source, microphones and then Ambisonics, tap]"""
    instruments: Tensor
    """[instrument, sample]"""
    metadata: dict[str, str]

    def number(self, name: str) -> int:
        return int(self.metadata[name])


def load_prepared(path: Path) -> Prepared:
    with safe_open(path, "pt") as file:
        metadata = file.metadata()
        tensors = {name: file.get_tensor(name) for name in file.keys()}  # noqa: SIM118

    def table(name: str) -> Tensor:
        values: Tensor = tensors[name][: int(metadata["hop"])]
        return torch.view_as_complex(values) if values.dim() == 4 else values

    bins = BinTables(*(table(field.name) for field in fields(BinTables)))
    whole = {field.name: tensors[field.name] for field in fields(Prepared) if field.name not in ("bins", "metadata")}
    return Prepared(bins=bins, metadata=metadata, **whole)
