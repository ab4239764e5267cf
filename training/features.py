"""What the network is told of each tile. The twin of `src/neural/features.ts`.

Axes are [bin, frame, ...]. A frame's features are those of the moment at which it arrives, and they serve the frame
that came `AHEAD` before it.
"""

from dataclasses import dataclass
from functools import cache

import torch
from torch import Tensor
from torch.nn import functional

from tables import TINY, BinTables

AHEAD = 2
TAPER = (1.0, 2.0, 3.0, 2.0, 1.0)
BEAM_LOADING = 2
TILE_FEATURES = 24
DIRECTION_FEATURES = 7


@dataclass(frozen=True)
class Hearing:
    """What needs all the bins. It has nothing to learn, so it is worked out once for a scene."""

    spectra: Tensor
    """[bin, frame, microphone]"""
    levels: Tensor
    """[bin, frame, 3]: how far the tile stands out from the near past, the far past and the bins beside it."""
    maps: Tensor
    """[frame, 2, loudspeaker]: where onsets have come from just now, and of late. Each sums to 1."""


@dataclass(frozen=True)
class Features:
    tile: Tensor
    """[bin, frame, TILE_FEATURES]"""
    directions: Tensor
    """[bin, frame, DIRECTION_FEATURES, loudspeaker]"""
    modes: Tensor
    """[bin, frame, mode] of the frame that is served"""
    spectra: Tensor
    """[bin, frame, microphone] likewise"""


def power_of(values: Tensor) -> Tensor:
    return values.real.square() + values.imag.square()


@cache
def decays(frames: int, kept: float) -> Tensor:
    ages = torch.arange(frames)[:, None] - torch.arange(frames)
    return torch.where(ages >= 0, kept ** ages.clamp(min=0).double(), 0).float()


def leaky_sum(values: Tensor, kept: float) -> Tensor:
    """y = kept y + x along the last axis."""
    return values @ decays(values.shape[-1], kept).T


def delayed(values: Tensor, frames: int) -> Tensor:
    return torch.cat([torch.zeros_like(values[:, :frames]), values[:, : values.shape[1] - frames]], 1)


def eighth_power(values: Tensor) -> Tensor:
    return values.square().square_().square_()


def beam_powers(spectra: Tensor, tables: BinTables) -> tuple[Tensor, Tensor, Tensor]:
    """The modes, their energy under each loading, and the beams' powers."""
    modes = spectra @ tables.whitening.mT
    return modes, power_of(modes) @ tables.weightings.mT + TINY, power_of(modes @ tables.beams.mT)


def hear(spectra: Tensor, tables: BinTables) -> Hearing:
    _, energies, beams = beam_powers(spectra, tables)
    energy = beside = energies[..., 0]
    for _ in range(2):
        padded = torch.cat([beside[:1], beside, beside[-1:]])
        beside = (padded[:-2] + 2 * beside + padded[2:]) / 4
    near, far = (delayed(leaky_sum(energy, kept), 1) for kept in (0.7, 0.95))
    levels = torch.stack([energy / (energy + other) for other in (0.9 * near, 0.05 * far, beside)], -1)
    weights = levels[..., 0].square() / tables.breadth[:, 0]
    votes = torch.einsum("ft,ftl->lt", weights, eighth_power(beams / energies[..., BEAM_LOADING, None])) / len(spectra)
    maps = torch.stack([leaky_sum(votes + 1e-12, kept).T for kept in (0.6, 0.99)], 1)
    return Hearing(spectra, levels, maps / maps.sum(-1, keepdim=True))


def features_of(hearing: Hearing, bins: Tensor, all_tables: BinTables, neighbours: Tensor) -> Features:
    tables, spectra, levels = all_tables.at(bins), hearing.spectra[bins], hearing.levels[bins]
    modes, energies, beams = beam_powers(spectra, tables)
    total = energies[..., BEAM_LOADING, None]
    newest = beams / total
    own = delayed(newest, AHEAD)
    near = tapered(beams) / tapered(total)
    fast, slow = hearing.maps.unbind(1)
    count = slow.shape[-1]

    tile = [0.5 * torch.log(energies[..., 1:] / energies[..., :1]), levels, delayed(levels[..., :1], AHEAD)]
    for pattern in (newest, own, near):
        sharp = eighth_power(pattern)
        agreements = [sharp / tables.breadth, pattern * slow, pattern * fast, sharp * slow]
        tile += [each.sum(-1, keepdim=True) for each in agreements]
    tile += [hearing.maps.norm(dim=-1), tables.places.mT]

    log_fast, log_slow, log_around = (torch.log(count * each + 0.01) for each in (fast, slow, slow @ neighbours.T))
    directions = [-torch.log(1.02 - own), own, -torch.log(1.02 - near), near, log_fast, log_slow, log_slow - log_around]
    return Features(
        tile=torch.cat([each.expand(*own.shape[:2], -1) for each in tile], -1),
        directions=torch.stack([each.expand_as(own) for each in directions], -2),
        modes=delayed(modes, AHEAD),
        spectra=delayed(spectra, AHEAD),
    )


def tapered(values: Tensor) -> Tensor:
    frames = values.shape[1]
    padded = functional.pad(values, (0, 0, len(TAPER) - 1, 0))
    return torch.stack([weight * padded[:, at : at + frames] for at, weight in enumerate(TAPER)]).sum(0)


def spectra_of(audio: Tensor, hop: int) -> Tensor:
    """[channel, sample] to [bin, frame, channel], as `src/signal/transforms/stft.ts` gives them, less the top bin."""
    window = torch.sin(torch.pi * (torch.arange(2 * hop) + 0.5) / (2 * hop))
    frames = functional.pad(audio, (hop, 0)).unfold(1, 2 * hop, hop)
    spectra: Tensor = torch.fft.rfft(frames * window)
    return spectra[..., :hop].permute(2, 1, 0).contiguous()
