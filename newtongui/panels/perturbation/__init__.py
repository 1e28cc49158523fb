"""The Perturbation study tab: what happens when each node t moves to t·(1 + δ)."""
