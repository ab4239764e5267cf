"""One step of training. A step's scenes and bins follow from the seed and its number, so a run can resume anywhere."""

import math
from dataclasses import fields
from functools import lru_cache
from random import Random

import torch
from torch import Tensor

import losses
from features import Features, features_of
from network import Encoder
from scenes import Scene, Sounds, play_scene
from tables import Prepared

SCENES_PER_STEP = 6
BINS_PER_SCENE = 16
POOL = 96
"""A step draws on this many scenes, of which one is new."""
BASS_HZ = 400
"""Bins are drawn about as densely as the ear's bands lie: evenly below this, and evenly in octaves above."""


class Lessons:
    def __init__(self, prepared: Prepared, sounds: Sounds, seed: int) -> None:
        self.prepared, self.seed = prepared, seed
        self.scene = lru_cache(2 * POOL)(lambda number: play_scene(prepared, sounds, f"{seed} scene {number}"))

    def figures(self, encoder: Encoder, step: int) -> dict[str, Tensor]:
        random = Random(f"{self.seed} step {step}")
        scenes: list[Scene] = [self.scene(step + age) for age in random.sample(range(POOL), SCENES_PER_STEP)]
        bins, spans = (torch.stack(parts) for parts in zip(*(self.draw_bins(random) for _ in scenes), strict=True))
        tables, neighbours = self.prepared.bins, self.prepared.neighbours
        each = [features_of(scene.hearing, own, tables, neighbours) for scene, own in zip(scenes, bins, strict=True)]
        features = Features(*(torch.cat([getattr(one, field.name) for one in each]) for field in fields(Features)))
        found = encoder(features, tables.at(bins.flatten())).unflatten(0, bins.shape)
        wanted = torch.stack([scene.ideal[own] for scene, own in zip(scenes, bins, strict=True)])
        spans = spans[..., None, None]
        return {
            "magnitude": losses.magnitude_loss(wanted, found, spans),
            "SI-SNR": losses.si_snr(wanted, found, spans),
            "coherence": losses.coherence_loss(wanted, found),
            "map": losses.power_map_loss(wanted, found, spans, self.prepared.map_beams),
            "cues": losses.cue_loss(wanted, found, tables.ears[bins]),
        }

    def draw_bins(self, random: Random) -> tuple[Tensor, Tensor]:
        """The bins, and how much of the spectrum each stands for."""
        count = self.prepared.number("hop")
        bass = BASS_HZ * 2 * count / self.prepared.number("sampleRate")
        places = (torch.arange(BINS_PER_SCENE) + random.random()) / BINS_PER_SCENE
        spans = (bass + 1) * torch.exp(places * math.log((count + bass) / (bass + 1)))
        return (spans - bass).long().clamp(1, count - 1), spans / spans.sum()
