import numpy as np
import pytest

from shark_calc.biology.per_recruit import (
    PerRecruit,
    spawners_per_recruit,
    survivorship,
    years_in_plus_group,
    yield_per_recruit,
)

AGES = np.arange(1, 41)
DUSKY_PUPS = 1.775 / (1 + np.exp(-np.log(19) / (25 - 19.8) * (AGES - 1 - 19.8)))


@pytest.mark.parametrize(
    ("mortality", "printed_alpha", "printed_pup_survival"),
    [
        (0.25 * np.exp(-0.05 * AGES), 1.350, 0.804),
        (np.full(40, 0.03), 22.370, 0.692),
        (np.full(40, 0.10), 1.972, 0.803),
    ],
)
def test_unfished_spawners_agree_with_cortes_2006(mortality, printed_alpha, printed_pup_survival):
    phi0 = spawners_per_recruit(mortality, DUSKY_PUPS, spawning_time=0.5)
    assert phi0 == pytest.approx(printed_alpha / printed_pup_survival, rel=1e-3)


def test_the_plus_group_is_the_sum_of_all_older_ages():
    long = survivorship(np.r_[0.4, 0.3, np.full(400, 0.2)], plus_group=False)
    assert survivorship(np.array([0.4, 0.3, 0.2])) == pytest.approx([*long[:2], long[2:].sum()])
    assert years_in_plus_group(0.2) == pytest.approx(np.average(np.arange(400), weights=long[2:]))


def test_fishing_takes_its_share_of_every_recruit():
    assert yield_per_recruit(np.full(9, 0.1), np.full(9, 0.3), np.ones(9)) == pytest.approx(0.75)


def test_a_growing_plus_group_matches_explicit_ages_when_weight_is_linear():
    def stock(n, **options):
        ones = np.ones(n)
        return PerRecruit(0.1 * ones, ones, np.arange(1.0, n + 1), ones, **options)

    short = stock(5, plus_group_weight=lambda years: 5 + years)
    long = stock(600, plus_group=False)
    f = np.array([0.0, 0.05, 0.4])
    assert short.biomass(f) == pytest.approx(long.biomass(f))
    assert short.yield_(f) == pytest.approx(long.yield_(f))


def test_the_plus_group_ages_at_its_own_mortality():
    mortality = np.array([0.5, 0.4, 0.3, np.log(1.25)])
    stock = PerRecruit(mortality, np.ones(4), np.zeros(4), np.ones(4), plus_group_weight=abs)
    # With four fifths surviving, it holds 5 fish for each entrant, on average 4 years past entry.
    assert stock.biomass() == pytest.approx(np.exp(-1.2) * 5 * 4)


def test_pups_are_born_at_the_start_of_the_year_by_default():
    assert spawners_per_recruit(np.log([2.0, 2.0]), np.ones(2)) == pytest.approx(2)
