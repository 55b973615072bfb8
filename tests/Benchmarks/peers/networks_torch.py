"""EEGNet and ShallowCNN as a PyTorch user writes them, with the layers of docs/networks.md.

The tests import them as oracles. Run as a script, this prints the median seconds of one training step of each as JSON.
Usage: networks_torch.py CHANNELS SAMPLES RATE BATCH
"""
import json
import os
import statistics
import sys
import time

import torch
from torch import nn

# A window and a hop in samples, for real-time adaptive pooling.
Rap = tuple[int, int] | None


class LogPower(nn.Module):
    def __init__(self, kernel: int, stride: int) -> None:
        super().__init__()
        self.pool = nn.AvgPool2d((1, kernel), (1, stride))

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        return self.pool(x * x).clamp(min=1e-7).log()


def eegnet(channels: int, samples: int, rate: float, classes: int = 2, rap: Rap = None) -> nn.Sequential:
    """Maps (trials, 1, channels, samples) to logits (trials, classes, 1, windows)."""
    taps = int(rate / 2)
    return nn.Sequential(
        nn.ZeroPad2d((taps // 2 - 1, taps - taps // 2, 0, 0)),
        nn.Conv2d(1, 4, (1, taps), bias=False),
        nn.BatchNorm2d(4),
        nn.Conv2d(4, 8, (channels, 1), groups=4, bias=False),
        nn.BatchNorm2d(8),
        nn.ELU(),
        nn.AvgPool2d((1, 4)),
        nn.Dropout(0.25),
        nn.ZeroPad2d((7, 8, 0, 0)),
        nn.Conv2d(8, 8, (1, 16), groups=8, bias=False),
        nn.Conv2d(8, 8, 1, bias=False),
        nn.BatchNorm2d(8),
        nn.ELU(),
        nn.AvgPool2d((1, rap[0] // 4), (1, rap[1] // 4)) if rap else nn.AvgPool2d((1, 8)),
        nn.Dropout(0.25),
        nn.Conv2d(8, classes, (1, 1 if rap else samples // 32)),
    )


def shallow_cnn(channels: int, samples: int, rate: float, classes: int = 2, rap: Rap = None) -> nn.Sequential:
    """Maps (trials, 1, channels, samples) to logits (trials, classes, 1, windows)."""
    taps, kernel, stride = (round(length * rate / 250) for length in (25, 75, 15))
    return nn.Sequential(
        nn.Conv2d(1, 40, (1, taps), bias=False),
        nn.Conv2d(40, 40, (channels, 1), bias=False),
        nn.BatchNorm2d(40),
        LogPower(rap[0] - taps + 1, rap[1]) if rap else LogPower(kernel, stride),
        nn.Dropout(0.5),
        nn.Conv2d(40, classes, (1, 1 if rap else (samples - taps + 1 - kernel) // stride + 1)),
    )


def step_seconds(model: nn.Module, trials: torch.Tensor) -> float:
    optimiser = torch.optim.Adam(model.parameters(), 1e-3)
    labels = torch.randint(2, (len(trials),))
    times = []
    for _ in range(6):
        start = time.perf_counter()
        optimiser.zero_grad()
        nn.functional.cross_entropy(model(trials).flatten(1), labels).backward()
        optimiser.step()
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def main() -> None:
    channels, samples, rate, batch = map(int, sys.argv[1:])
    torch.set_num_threads(len(os.sched_getaffinity(0)))
    trials = torch.randn(batch, 1, channels, samples)
    builders = {"EEGNet": eegnet, "ShallowCNN": shallow_cnn}
    print(json.dumps({name: step_seconds(build(channels, samples, rate), trials) for name, build in builders.items()}))


if __name__ == "__main__":
    main()
