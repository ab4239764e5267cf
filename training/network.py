"""The two stages of Qiao et al., made small. The twin of `src/neural/loudspeakers.ts` and `ambisonics.ts`."""

import torch
from torch import Tensor, nn

from features import DIRECTION_FEATURES, TILE_FEATURES, Features, delayed, leaky_sum, power_of
from tables import TINY, BinTables

WIDTH = {"embedding": 24, "memory": 40, "mixing": 16}
ENERGY_KEPT = 0.94
FILL_DELAY = 2


class Encoder(nn.Module):
    def __init__(self, harmonics: Tensor) -> None:
        """`harmonics` is [SN3D channel, loudspeaker]."""
        super().__init__()
        self.harmonics = harmonics
        self.orders = torch.arange(len(harmonics)).sqrt().long()
        self.order_count = int(self.orders[-1]) + 1
        self.embed = nn.Linear(TILE_FEATURES, WIDTH["embedding"])
        self.memory = nn.LSTM(WIDTH["embedding"], WIDTH["memory"], batch_first=True)
        self.weigh = nn.Linear(WIDTH["memory"], DIRECTION_FEATURES + 2)
        self.prior = nn.Parameter(torch.zeros(harmonics.shape[1]))
        self.gather = nn.Linear(WIDTH["memory"] + 3, WIDTH["mixing"])
        self.mix = nn.Linear(WIDTH["mixing"], 2 * self.order_count + 3)
        # It starts as a sensible Wiener filter, which trusts the tile's beams and the map of onsets.
        with torch.no_grad():
            self.embed.weight.mul_(3)
            self.weigh.weight.mul_(0.1)
            self.weigh.bias.copy_(torch.tensor([0.5, 0.5, 0.5, 0.5, 0.3, 1.0, 1.0, 0.1, -0.3]))
            self.mix.weight.mul_(0.1)
            self.mix.bias.zero_()[-1] = -0.7

    def forward(self, features: Features, tables: BinTables) -> Tensor:
        """[bin, frame, SN3D channel]"""
        state, _ = self.memory(torch.tanh(self.embed(features.tile)))
        shares, loudspeakers, residual = self.make_loudspeakers(state, features, tables)
        encoded = self.make_ambisonics(state, shares, loudspeakers, residual, features.spectra[..., :1], tables)
        return normalised(encoded, features.spectra, tables)

    def make_loudspeakers(self, state: Tensor, features: Features, tables: BinTables) -> tuple[Tensor, Tensor, Tensor]:
        """Stage I. The filters are diag(p) Bᴴ C⁻¹, for the covariance C = B diag(p) Bᴴ + D + noise."""
        weights, directness, noise = self.weigh(state).split([DIRECTION_FEATURES, 1, 1], -1)
        logits = (weights[..., None] * features.directions).sum(-2) + self.prior
        shares = torch.softmax(logits.clamp(-40, 40), -1)
        powers = shares * torch.exp(5 * torch.tanh(directness))
        diffuse = tables.shares.mT
        diagonal = diffuse + (1 - diffuse) * torch.exp(3.4 + 4.6 * torch.tanh(noise))

        columns = tables.gathering.conj()
        outer = torch.view_as_real(columns[..., :, None] * columns[..., None, :].conj())
        direct = (powers @ outer.flatten(2)).unflatten(-1, outer.shape[2:])
        solved = solve(torch.view_as_complex(direct), diagonal, features.modes)
        return shares, scaled(solved @ tables.gathering.mT, powers), solved

    def make_ambisonics(
        self,
        state: Tensor,
        shares: Tensor,
        loudspeakers: Tensor,
        residual: Tensor,
        microphone: Tensor,
        tables: BinTables,
    ) -> Tensor:
        """Stage II. It sharpens the loudspeakers' pattern, sets the gains, and blends a microphone into W."""
        ambience = residual @ tables.diffuse.mT
        pattern = power_of(loudspeakers) + TINY
        pattern = pattern / pattern.sum(-1, keepdim=True)
        focus, agreement = ((pattern * other).sum(-1, keepdim=True) for other in (pattern, shares))
        direct_energy = power_of(loudspeakers.sum(-1, keepdim=True)) + TINY
        direct_share = direct_energy / (direct_energy + power_of(ambience[..., :1]) + TINY)
        told = torch.cat([state, focus, agreement, direct_share], -1)
        settings = torch.tanh(self.mix(torch.tanh(self.gather(told))))
        direct_gains, ambient_gains, sharpening, blend, filling = settings.split([self.order_count] * 2 + [1] * 3, -1)

        sharpened = scaled(loudspeakers, torch.exp(2 * sharpening * (pattern - focus)))
        direct = torch.complex(sharpened.real @ self.harmonics.T, sharpened.imag @ self.harmonics.T)
        encoded = scaled(direct, torch.exp(1.5 * direct_gains)[..., self.orders])
        encoded = encoded + scaled(ambience, torch.exp(1.5 * ambient_gains)[..., self.orders])
        encoded = encoded + filled(residual @ tables.fill.mT, 1 + filling)
        omni = encoded[..., :1]
        return torch.cat([omni + scaled(microphone - omni, blend), encoded[..., 1:]], -1)


def filled(fill: Tensor, gain: Tensor) -> Tensor:
    """The twin of `src/neural/fill.ts`."""
    energy = power_of(fill.detach()).sum(-1, keepdim=True) + TINY
    return scaled(delayed(fill, FILL_DELAY), gain * (energy / (energy + delayed(energy, FILL_DELAY))).sqrt())


def normalised(encoded: Tensor, spectra: Tensor, tables: BinTables) -> Tensor:
    """Gives W the energy that the microphones have had of late, within 6 dB."""
    heard = leaky_sum(power_of(spectra).sum(-1) / tables.sensitivity[:, 0] + TINY, ENERGY_KEPT)
    made = leaky_sum(power_of(encoded[..., 0]) + TINY, ENERGY_KEPT)
    # As logarithms, since the derivative of a quotient of such small numbers overflows.
    return scaled(encoded, torch.exp(0.5 * (heard.log() - made.log())).clamp(0.5, 2)[..., None])


def scaled(values: Tensor, gains: Tensor) -> Tensor:
    """Complex times real, which is far quicker than letting the gains become complex."""
    return torch.view_as_complex(torch.view_as_real(values) * gains[..., None])


def solve(matrices: Tensor, diagonal: Tensor, vectors: Tensor) -> Tensor:
    solved: Tensor = torch.linalg.solve(matrices + torch.diag_embed(diagonal), vectors[..., None])
    return solved[..., 0]
