"""What the columns of the result files mean."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Quantity:
    name: str
    definition: str = ""
    is_counter: bool = False
    vanishes_at_optimum: bool = False
    # For solvers on one machine, whose time is passes over the data.
    name_in_passes: str = ""
    # A number of runs, not a median over them.
    counts_runs: bool = False
    # Between 0 and 1, so a logarithmic axis would hide what matters.
    is_share: bool = False


# The keys of `stop` that say how near the optimum a run is to come.
TARGETS = ("error", "gap", "duality_gap")

_KNOWN = {
    "time": Quantity("Simulated time", is_counter=True, name_in_passes="Passes over the data"),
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
    "updates": Quantity("Primal updates", is_counter=True),
    "messages": Quantity("Messages sent", is_counter=True),
    "bits": Quantity("Bits sent", is_counter=True),
    "passes": Quantity("Passes over the data", is_counter=True),
    "busy": Quantity("Share of time at work"),
    "seconds": Quantity("Wall-clock seconds", is_counter=True),
    "error": Quantity("Squared error", "the agents’ mean squared distance to the optimum",
                      vanishes_at_optimum=True),
    "consensus": Quantity("Disagreement", "the agents’ mean squared distance to their average",
                          vanishes_at_optimum=True),
    "gap": Quantity("Objective gap", "the objective at the agents’ average, less its minimum",
                    vanishes_at_optimum=True),
    "duality_gap": Quantity("Duality gap", "the objective less the dual’s, both at feasible points",
                            vanishes_at_optimum=True),
    "relative_change": Quantity("Relative change", "‖Δx‖/‖x‖ between the last two checks"),
    "truth_distance": Quantity("Distance to the truth", "‖x − x_true‖, for generated data"),
    "test_loss": Quantity("Test loss", "the mean loss of a test row, averaged over the agents"),
    "test_accuracy": Quantity("Test accuracy",
                              "the share of test rows classed right, averaged over the agents",
                              is_share=True),
    "fval": Quantity("Residual ½‖Ax − b‖²"),
}


def quantity(column: str) -> Quantity:
    return _KNOWN.get(column, Quantity(column.replace("_", " ").capitalize()))
