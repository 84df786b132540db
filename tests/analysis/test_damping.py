"""A viscous damping other than 5 %."""

import math

import pytest
from pytest import approx

from ossatura import OssaturaError, Ref, analyse, calculate, design_spectrum, opensees_script, set_field
from ossatura.report.reports import report
from support.calculated import small_frame


def damped(percent):
    return set_field(small_frame(), [Ref("seismic", "")], "damping", percent)


@pytest.mark.parametrize("direction", ["X", "Z"])
def test_eta_scales_the_elastic_spectra_and_gives_way_to_q(direction):
    own, usual = (design_spectrum(project, "SLD", direction) for project in (damped(10.0), small_frame()))
    assert own(0.5) == approx(math.sqrt(10 / 15) * usual(0.5)) and own(0.0) == approx(usual(0.0))
    assert design_spectrum(damped(10.0), "SLV", direction) == design_spectrum(small_frame(), "SLV", direction)


def test_it_reaches_the_cqc():
    results = analyse(damped(10.0))
    r = results.modes.periods[1] / results.modes.periods[0]
    by_hand = 8 * 0.1**2 * r**1.5 / ((1 + r) * ((1 - r) ** 2 + 4 * 0.1**2 * r))  # [7.3.5b]
    assert results.solution._shaking_named("SLV_X").correlation[0, 1] == approx(by_hand)
    assert "\nDAMPING = 0.1\n" in opensees_script(damped(10.0))


def test_the_report_states_it():
    words = " ".join(getattr(block, "text", "") for block in report(calculate(damped(2.0))).blocks)
    assert "ξ = 2 %" in words and "η = 1,195" in words


@pytest.mark.parametrize("percent", [0.0, 0.05, 29.0])
def test_a_ratio_typed_for_a_percentage_or_beyond_the_floor_of_eta_is_refused(percent):
    with pytest.raises(OssaturaError):
        damped(percent)
