import numpy as np
import pytest

import twolevel as tl
from twolevel import plots
from twolevel.plots.effects import cutoff

GOLF = tl.load("golf_putting")
RESULTS = [tl.dispersion(GOLF, method=name) for name in plots.COLOURS]


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: result.method)
def test_a_cut_off_separates_active_from_inactive(result):
    sizes = result.table["coefficient"].abs()
    assert list(sizes.index[sizes > cutoff(result)]) == result.active()


def test_half_normal_names_the_effects_and_draws_each_cut_off():
    (ax,) = plots.half_normal(*RESULTS).axes
    assert {"A", "BC", "AC", "ABD"} <= {text.get_text() for text in ax.texts}
    lines = {line.get_color(): line.get_ydata()[0] for line in ax.lines[2:]}
    assert lines == {plots.COLOURS[result.method]: cutoff(result) for result in RESULTS}


@pytest.mark.parametrize("plot", [plots.half_normal, plots.pareto])
def test_no_critical_line_ends_in_what_looks_like_data(plot):
    def critical_lines(*results):
        return plot(*results, rate="both").axes[0].get_legend_handles_labels()[0]

    assert [line.get_marker() for line in critical_lines(RESULTS[0])] == ["None", "None"]
    assert {line.get_markerfacecolor() for line in critical_lines(*RESULTS)} == {"white"}


def test_the_data_plots_show_the_data():
    A, B = GOLF.X[:, 0], GOLF.X[:, 1]
    low, high = plots.main_effects(GOLF).axes[0].lines[1].get_ydata()
    assert (high - low) / 2 == pytest.approx(A @ GOLF.means / 16)
    line = plots.interaction(GOLF, "AB").axes[0].lines[0]
    assert line.get_ydata()[1] == pytest.approx(GOLF.y[(A == 1) & (B == -1)].mean())
    bars = plots.run_variances(GOLF).axes[0].patches
    assert np.allclose([bar.get_height() for bar in bars], GOLF.variances)


def test_every_plot_renders_with_labels_whatever_the_names():
    factors = [tl.Factor(r"$\no{$", "$a", "_b$")] * 4
    odd = tl.Experiment(GOLF.design, GOLF.y, response="$^$", factors=factors)
    scenario = tl.Scenario(3, mean={"A": 1})
    figures = [
        plots.observations(odd),
        plots.run_variances(odd),
        plots.main_effects(odd, model="dispersion"),
        plots.interaction(odd, "AB"),
        plots.pareto(*RESULTS),
        plots.rejection_rates(tl.reproduce(4, repetitions=50).query("n == 3")),
        plots.power_curves(tl.power(scenario, "A", n=[2, 3], repetitions=50)),
    ]
    for figure in figures:
        assert figure._repr_png_().startswith(b"\x89PNG")
        assert figure.axes[0].get_xlabel() and figure.axes[0].get_ylabel()


@pytest.mark.parametrize(
    "call",
    [
        lambda: plots.half_normal(GOLF),
        lambda: plots.half_normal(RESULTS[0], tl.location(GOLF)),
        lambda: plots.interaction(GOLF, "ABC"),
        lambda: plots.rejection_rates(tl.reproduce(4, repetitions=10)),
    ],
)
def test_bad_input(call):
    with pytest.raises(tl.InputError):
        call()
