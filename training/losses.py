"""The four losses of Qiao et al., eqs 6 to 10, and one more, on spectra [scene, bin, frame, SN3D channel].

Only some bins are drawn for a step. `spans` [scene, bin, 1, 1] says how much of the spectrum each stands for.
"""

import torch
from torch import Tensor

from features import power_of

SMALL = 1e-9
MAP_WEIGHTS = {"divergence": 1, "squares": 100}
LEVEL_DIFFERENCE_WEIGHT = 0.2
LEAST_SHARE = 1e-5
"""A bin counts as far as it has this share of the loudest one's energy."""


def magnitude_loss(wanted: Tensor, found: Tensor, spans: Tensor) -> Tensor:
    """Eq 6, as a share of the scene's mean magnitude, so that levels do not matter."""
    sizes = [(power_of(each) + SMALL).sqrt() for each in (wanted, found)]
    return ((spans * (sizes[0] - sizes[1]).abs()).sum((1, 2, 3)) / (spans * sizes[0]).sum((1, 2, 3))).mean()


def si_snr(wanted: Tensor, found: Tensor, spans: Tensor) -> Tensor:
    """Eq 7 without its sign, in dB. By Parseval's theorem it is the same on spectra as on samples."""
    own, other, cross = (
        (spans * each).sum((1, 2)) for each in (power_of(wanted), power_of(found), (wanted.conj() * found).real)
    )
    target = cross.square() / (own + SMALL)
    return (10 * torch.log10((target + SMALL) / (other - target + 1e-3 * target + SMALL))).mean()


def coherence_loss(wanted: Tensor, found: Tensor) -> Tensor:
    """Eq 8."""
    cross = power_of((wanted.conj() * found).sum(2))
    return 1 - (cross / (power_of(wanted).sum(2) * power_of(found).sum(2) + SMALL)).mean()


def power_map_loss(wanted: Tensor, found: Tensor, spans: Tensor, beams: Tensor) -> Tensor:
    """Eqs 9 and 10, on each bin's map as well, since that of all hears only the bass. `beams` is [channel, beam]."""
    maps = [((each.mT @ each.conj()).real @ beams * beams).sum(-2).clamp(min=0) for each in (wanted, found)]
    whole = map_errors(*((spans[..., 0] * each).sum(1) for each in maps)).mean()
    return whole + mean_where_heard(map_errors(*maps), maps[0].amax(-1))


def map_errors(wanted: Tensor, found: Tensor) -> Tensor:
    peaks = wanted.amax(-1, keepdim=True) + SMALL
    ideal, encoded = ((each / peaks + 1e-6).sqrt() for each in (wanted, found))
    ideal_shares, encoded_shares = (each / each.sum(-1, keepdim=True) for each in (ideal, encoded))
    divergences = (ideal_shares * (ideal_shares / encoded_shares).log()).sum(-1)
    return MAP_WEIGHTS["divergence"] * divergences + MAP_WEIGHTS["squares"] * (ideal - encoded).square().mean(-1)


def cue_loss(wanted: Tensor, found: Tensor, ears: Tensor) -> Tensor:
    """The squared errors of the ears' coherence and level difference, which a map cannot see."""
    cues = []
    for each in (wanted, found):
        left, right = (each @ ears.mT).unbind(-1)
        powers = [power_of(ear).sum(2) + SMALL for ear in (left, right)]
        coherence = (left * right.conj()).real.sum(2) / (powers[0].sqrt() * powers[1].sqrt())
        cues.append(torch.stack([coherence, LEVEL_DIFFERENCE_WEIGHT * (powers[0].log() - powers[1].log())]))
    return mean_where_heard((cues[0] - cues[1]).square().sum(0), power_of(wanted[..., 0]).sum(2))


def mean_where_heard(errors: Tensor, energies: Tensor) -> Tensor:
    """Both are [scene, bin]."""
    weights = (energies + SMALL) / (energies + SMALL + LEAST_SHARE * energies.amax(1, keepdim=True))
    return (weights * errors).sum() / weights.sum()
