"""What PyTorch computes, in double precision, for the cases of PyTorchTests."""
import math

import torch
from torch import nn

import networks_torch

torch.set_default_dtype(torch.float64)
torch.set_num_threads(1)


class GivenMasks(nn.Module):
    """Dropout whose masks are dealt from a list, as strings of 0 and 1."""

    def __init__(self, rate, masks):
        super().__init__()
        self.rate, self.masks = rate, masks

    def forward(self, x):
        if not self.masks:
            return x
        kept = torch.frombuffer(bytearray(self.masks.pop(0), "ascii"), dtype=torch.uint8) == ord("1")
        return x * kept.view_as(x) / (1 - self.rate)


def norms(model):
    return [layer for layer in model if isinstance(layer, nn.BatchNorm2d)]


def running(model):
    return [values for layer in norms(model) for values in (layer.running_mean, layer.running_var)]


def build(case, masks=()):
    design = case["design"]
    window, hop, classes = design["windowSamples"], design["hopSamples"], design["classes"]
    if design["architecture"] == "BaseNet":
        from basenet_torch import basenet

        model = basenet(design["channels"])[:-1]
        if not design["rap"]:
            model[-3], model[-1] = nn.AvgPool2d((1, window // 8)), nn.Conv2d(16, classes, 1)
    else:
        make = networks_torch.eegnet if design["architecture"] == "EEGNet" else networks_torch.shallow_cnn
        model = make(design["channels"], design["samples"], design["rate"], classes, design["rap"] and (window, hop))
    masks = list(masks)
    model = nn.Sequential(*(GivenMasks(layer.p, masks) if isinstance(layer, nn.Dropout) else layer for layer in model))
    assert sum(map(torch.numel, model.parameters())) == len(case["weights"])
    nn.utils.vector_to_parameters(torch.tensor(case["weights"]), model.parameters())
    nn.utils.vector_to_parameters(torch.tensor(case["statistics"]), running(model))
    return model


def logits(model, x):
    """(trials * windows, classes)."""
    z = model(x)[:, :, 0].transpose(1, 2).flatten(0, 1)
    return z if z.shape[1] > 1 else torch.cat([torch.zeros_like(z), z], 1)


def cross_entropy(z, labels):
    return nn.functional.cross_entropy(z, labels.repeat_interleave(len(z) // len(labels)))


def entropy(p, guard=1e-5):
    return -(p * (p + guard).log()).sum(-1)


def information(z, weights):
    p = (z / 2).softmax(1)
    q = p.mean(0) * weights
    return entropy(p).mean() - entropy(q / q.sum())


def confusion(z):
    p = (z / 2).softmax(1)
    g = (p * (1 + (-entropy(p)).exp()).detach()[:, None]).T @ p
    return 1 - (g.diag() / g.sum(1)).mean()


def flat(tensors):
    return [tensor.detach().flatten() for tensor in tensors]


def warm_up_and_decay(epoch):
    return epoch / 2 if epoch < 2 else (1 + math.cos(math.pi * (epoch - 2) / 8)) / 2


def adapt_online(model, x, momentum):
    for layer in model.eval():
        if isinstance(layer, nn.BatchNorm2d):
            layer.running_mean.lerp_(x.mean((0, 2, 3)), momentum)
            layer.running_var.lerp_(x.var((0, 2, 3), unbiased=False), momentum)
        x = layer(x)
    return logits(lambda z: z, x).softmax(1)


def evaluate(case):
    design = case["design"]
    x = torch.tensor(case["trials"]).view(-1, 1, design["channels"], design["samples"])
    windows = torch.tensor(case["windows"]).view(-1, 1, design["channels"], design["windowSamples"])
    labels, classes = torch.tensor(case["labels"]), design["classes"]
    result = {"inference": flat([logits(build(case).eval(), windows).softmax(1)])}

    objectives = {
        "cross-entropy": lambda z: cross_entropy(z, labels),
        "entropy": lambda z: entropy(z.softmax(1), 0).mean(),
        "information": lambda z: information(z, 1 / (4 + torch.arange(classes))),
        "confusion": confusion,
    }
    for name, objective in objectives.items():
        model = build(case, case["masks"])
        z = logits(model, x)
        loss = objective(z)
        loss.backward()
        result[name], result[f"{name} gradient"] = flat([loss]), flat(weights.grad for weights in model.parameters())
    result["training"], result["training statistics"] = flat([z.softmax(1)]), flat(running(model))

    model = build(case, case["stepMasks"])
    optimiser = torch.optim.Adam(model.parameters(), 1e-3)
    schedule = torch.optim.lr_scheduler.LambdaLR(optimiser, warm_up_and_decay)
    losses = []
    for order in case["orders"]:
        optimiser.zero_grad()
        losses.append(cross_entropy(logits(model, x[order]), labels[order]))
        losses[-1].backward()
        optimiser.step()
        schedule.step()
    result["trained"], result["trained statistics"] = flat(model.parameters()), flat(running(model))
    result["losses"] = flat([torch.stack(losses)])

    model = build(case)
    for layer in norms(model):
        layer.momentum = 1
    model(x)
    result["offline statistics"] = flat(running(model))

    model = build(case)
    with torch.no_grad():
        result["online"] = flat(adapt_online(model, window[None], 0.2) for window in windows)
    result["online statistics"] = flat(running(model))

    model = build(case)
    optimiser, result["minimising"] = torch.optim.Adam(model.parameters(), 5e-4), []
    for seen in range(1, len(windows) + 1):
        p = logits(model, windows[max(0, seen - 3):seen]).softmax(1)
        result["minimising"] += flat([p[-1]])
        if seen % 3 == 0:
            optimiser.zero_grad()
            entropy(p, 0).mean().backward()
            optimiser.step()
    return result
