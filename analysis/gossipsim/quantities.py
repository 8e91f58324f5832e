"""What the columns of the result files are called, for a reader."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Quantity:
    name: str
    definition: str = ""
    # For solvers on one machine, whose time is passes over the data.
    name_in_passes: str = ""
    # A number of runs, not a median over them.
    counts_runs: bool = False
    # Between 0 and 1, so a logarithmic axis would hide what matters.
    is_share: bool = False


_KNOWN = {
    "time": Quantity("Simulated time", name_in_passes="Passes over the data"),
    "time_to_error": Quantity("Time", name_in_passes="Passes over the data"),
    "updates_to_error": Quantity("Updates"),
    "messages_to_error": Quantity("Messages"),
    "bits_to_error": Quantity("Bits"),
    "passes_to_error": Quantity("Passes over the data"),
    "rate": Quantity("Convergence rate per unit time",
                     "the r of error ≈ C exp(−r t), fitted to each run",
                     name_in_passes="Convergence rate per pass"),
    "reached": Quantity("Runs that reached the target", counts_runs=True),
    "censored": Quantity("Runs that missed the target", counts_runs=True),
    "diverged": Quantity("Runs that diverged", counts_runs=True),
    "gossip_connectivity": Quantity(
        "Gossip connectivity", "λ₂ of the Laplacian whose weights are the links’ activation rates"),
    "edges": Quantity("Links"),
    "updates": Quantity("Primal updates"),
    "messages": Quantity("Messages sent"),
    "bits": Quantity("Bits sent"),
    "passes": Quantity("Passes over the data"),
    "busy": Quantity("Share of time at work"),
    "seconds": Quantity("Wall-clock seconds"),
    "error": Quantity("Squared error", "the agents’ mean squared distance to the optimum"),
    "consensus": Quantity("Disagreement", "the agents’ mean squared distance to their average"),
    "gap": Quantity("Objective gap", "the objective at the agents’ average, less its minimum"),
    "duality_gap": Quantity("Duality gap",
                            "the objective less the dual’s, both at feasible points"),
    "relative_change": Quantity("Relative change", "‖Δx‖/‖x‖ between the last two checks"),
    "truth_distance": Quantity("Distance to the truth", "‖x − x_true‖, for generated data"),
    "test_loss": Quantity("Test loss", "the mean loss of a test row, averaged over the agents"),
    "test_accuracy": Quantity("Test accuracy",
                              "the share of test rows classed right, averaged over the agents",
                              is_share=True),
    "agent_gap": Quantity("Agents’ gap",
                          "the objective at an agent’s x, less its minimum, averaged over them"),
    "train_loss": Quantity("Training loss",
                           "the mean loss of a training row, averaged over the agents"),
    "gradient_norm": Quantity(
        "Squared gradient", "the shortest subgradient’s squared length, at the agents’ average"),
    "optimum_shift": Quantity("Shift of the optimum", "its squared distance from its first value"),
    "mean_error": Quantity("Mean error",
                           "the squared error, averaged over the second half of the time"),
    "mismatch": Quantity("Mismatch", "the distance of all output from all demand"),
    "generation_cost": Quantity("Cost of generation", "of each agent’s output at its own price"),
    "fval": Quantity("Residual ½‖Ax − b‖²"),
}


def quantity(column: str) -> Quantity:
    return _KNOWN.get(column, Quantity(column.replace("_", " ").capitalize()))
