"""Will it break: the safety factors, the life under a duty, and the allowable amplitudes."""

from bladestudio.analysis.declaration import Analysis
from bladestudio.analysis.fatigue import allowables, figures, findings, life, picks, results, tables, verdict
from bladestudio.analysis.fatigue.haigh import haigh_figure
from bladestudio.analysis.modes.declaration import MODES
from bladestudio.analysis.resonance.declaration import RESONANCES
from bladestudio.analysis.response.declaration import RESPONSE
from bladestudio.presentation.views import Listing, Plot

_CRITERION = (
    "The alternating stress is the highest von Mises stress over a cycle, and the mean stress the largest "
    "principal one. The safety factor is on the alternating stress alone, at constant mean stress.",
    "Low-cycle fatigue, creep, fretting, residual stress and the scatter of strength are not covered.",
)
_NO_SUM = "Nothing was summed. The finding on the left says why."

FATIGUE = Analysis(
    name="fatigue",
    title="Fatigue",
    remedy="Detune the failing resonance, lower its force, add damping, or lower the stress at its worst "
    "point.",
    result_type=results.FatigueResult,
    run=verdict.run,
    inputs=verdict.inputs,
    revision=verdict.revision,
    needs=(MODES, RESONANCES, RESPONSE),
    runs="always",
    live=True,
    expected=True,
    finding=findings.fatigue_finding,
    plots=(
        Plot("Haigh diagram", lambda result, context: haigh_figure(picks.margin_map(context), context)),
        Plot("Safety factors", figures.factor_figure),
        Plot("Stress against speed", figures.stress_figure, printed="no"),
        Plot("Campbell by stress", figures.campbell_figure, printed="no"),
    ),
    tables=(Listing("Verdict", tables.fatigue_table, "in full", empty=picks.NO_RESONANCE),),
    paintings=figures.stress_paintings,
    assumes=_CRITERION,
)
LIFE = Analysis(
    name="life",
    title="Life",
    remedy="Shorten or move the dwell or passage that does most damage, or detune its resonance.",
    result_type=results.LifeResult,
    run=life.run,
    inputs=life.inputs,
    needs=(MODES, RESONANCES, RESPONSE),
    lacks=life.lacks,
    revision=life.revision,
    runs="when stated",
    live=True,
    finding=findings.life_finding,
    plots=(Plot("Shares of the damage", figures.damage_figure),),
    tables=(Listing("Damage in one duty", tables.damage_table, "in full", with_context=True, empty=_NO_SUM),),
    assumes=(
        "Damage adds up by Miner's rule, and none is counted below the endurance limit. The life carries "
        "no safety factor; it is marked as not met only if one duty uses it up.",
    ),
)
ALLOWABLES = Analysis(
    name="allowables",
    title="Allowable amplitudes",
    result_type=results.AllowableResult,
    run=allowables.run,
    inputs=allowables.inputs,
    needs=(MODES,),
    lacks=allowables.lacks,
    runs="when stated",
    effort=2,
    finding=findings.allowable_finding,
    plots=(
        Plot("Allowable amplitudes", figures.allowable_figure),
        Plot("Haigh diagram", lambda _, context: haigh_figure(picks.allowable_map(context), context), "no"),
    ),
    tables=(Listing("Allowable amplitudes", tables.allowable_table, "in full", empty=picks.NO_MODE),),
    assumes=(*_CRITERION, "An allowable amplitude holds for one mode vibrating alone."),
)
ANALYSES = (FATIGUE, LIFE, ALLOWABLES)
