"""Training steps a second in plain PyTorch, at the shapes of ours: python training.py quantiles|generator STEPS

Each step draws its batch from frames in memory, clips the gradient and applies AdamW. The generator pairs its batch by
optimal transport. PyTorch gets as many threads as our libtorch does: one for each core but one.
"""
import json
import os
import sys
import time

import torch
from scipy.optimize import linear_sum_assignment
from torch import nn


class Blocks(nn.Module):
    def __init__(self, count: int, width: int) -> None:
        super().__init__()
        self.blocks = nn.ModuleList(
            nn.Sequential(nn.Linear(width, width), nn.SiLU(), nn.Linear(width, width)) for _ in range(count))

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        for block in self.blocks:
            x = x + block(x)
        return x


class Quantiles(nn.Module):
    """pems08's quantile network: 16 origins of 85 sensors, at 6 of 12 steps, with 15 corrections of the median."""

    def __init__(self) -> None:
        super().__init__()
        self.frames, self.heat = torch.randn(7, 14000, 170), torch.randn(2, 170, 170) / 13
        self.identity, self.levels = nn.Parameter(torch.zeros(170, 96)), torch.linspace(0.01, 0.99, 9)
        self.enter, self.blocks, self.narrow = nn.Linear(109, 96), Blocks(2, 96), nn.Linear(96, 48)
        self.step, self.step_blocks, self.heads = nn.Linear(48, 48), Blocks(2, 48), nn.Linear(48, 23)
        self.ladder = torch.randn(23, 9)

    def forward(self) -> torch.Tensor:
        slots, sensors = torch.randint(13000, (16, 1)) + torch.arange(18), torch.randperm(170)[:85]
        past, ahead = self.frames[:, slots].transpose(2, 3).split([12, 6], 3)
        smoothed = (k[sensors] @ past[0] for k in self.heat)
        own = torch.cat([*past[:, :, sensors], *smoothed, past[0, :, sensors, :1]], 2)
        future, *profiles = ahead[:, :, sensors]
        steps = torch.stack(profiles, 3).repeat(1, 1, 1, 8)
        element = self.narrow(self.blocks(self.enter(own) + self.identity[sensors]))
        weights, gains = self.heads(self.step_blocks(self.step(steps) + element[:, :, None])).split([15, 8], 3)
        miss = future[..., None] - (torch.cat([weights, gains.clamp(-7, 5).exp()], 3) * steps[..., :23]) @ self.ladder
        return (self.levels * miss + (-miss).relu()).mean()


class Generator(nn.Module):
    """brain: 256 pairs of 360 modes."""

    def __init__(self) -> None:
        super().__init__()
        self.targets, self.deviation = torch.randn(833, 360), 1 / torch.arange(1.0, 361).sqrt()
        self.enter, self.blocks, self.leave = nn.Linear(360, 256), Blocks(2, 256), nn.Linear(256, 360)
        self.when, self.gain = nn.Linear(16, 256), nn.Linear(16, 360)

    def forward(self) -> torch.Tensor:
        start, finish, t = torch.randn(256, 360), self.targets[torch.randint(833, (256,))], torch.rand(256, 1)
        finish = finish[linear_sum_assignment(start * self.deviation**2 @ finish.T, True)[1]]
        angle = torch.atan2(t * self.deviation, 1 - t)
        cos, sin, clock = angle.cos(), angle.sin(), (t * torch.arange(16)).sin()
        state = cos * start + sin * finish
        slope = self.leave(self.blocks(self.enter(state) + self.when(clock))) + self.gain(clock) * state
        return ((slope - cos * finish + sin * start) * self.deviation).square().mean()


def steps_a_second(loss: nn.Module, steps: int) -> float:
    torch.set_num_threads(max(1, os.cpu_count() - 1))
    optimizer = torch.optim.AdamW(loss.parameters())
    times = []
    for _ in range(steps):
        optimizer.zero_grad()
        loss().backward()
        nn.utils.clip_grad_norm_(loss.parameters(), 1)
        optimizer.step()
        times.append(time.perf_counter())
    return (steps - 1 - steps // 4) / (times[-1] - times[steps // 4])


network = {"quantiles": Quantiles, "generator": Generator}[sys.argv[1]]
print(json.dumps(steps_a_second(network(), int(sys.argv[2]))))
