"""Checks of the MCMC draws that another program saved."""

import pandas as pd

from shark_calc.inference.estimate import Check

UNUSABLE_R_HAT = 1.1


def chain_checks(draws: pd.DataFrame, chains: int = 1) -> list[Check]:
    """`draws` has a column for each quantity, and equally long chains one after another.

    A single chain's halves are compared.
    """
    from shark_calc.inference.convergence import MAX_R_HAT, MIN_EFFECTIVE_SIZE, mixing

    chains = max(chains, 2)
    moving = draws.loc[:, draws.nunique() > 1].iloc[: len(draws) // chains * chains]
    mixed = {name: mixing(x.to_numpy(float).reshape(chains, -1)) for name, x in moving.items()}
    if not mixed:
        remedy = "The chain never moved. Start it from a converged fit, and run it again."
        return [Check("Smallest effective size", 0, MIN_EFFECTIVE_SIZE, False, remedy)]
    r_hat, unmixed = max((m.r_hat, name) for name, m in mixed.items())
    size, sparse = min((min(m.bulk_ess, m.tail_ess), name) for name, m in mixed.items())
    return [
        Check(
            "Largest R-hat",
            r_hat,
            MAX_R_HAT,
            r_hat < MAX_R_HAT,
            f"The MCMC has not converged: R-hat is {r_hat:.3f} for {unmixed}. Run it for longer.",
        ),
        Check(
            "Smallest effective size",
            size,
            MIN_EFFECTIVE_SIZE,
            size > MIN_EFFECTIVE_SIZE,
            f"The {len(draws):,} draws of {sparse} are worth {size:,.0f} independent ones, so "
            "intervals and probabilities are rough. Run the MCMC for longer, and save more draws.",
        ),
    ]
