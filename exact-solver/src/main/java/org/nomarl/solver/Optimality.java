package org.nomarl.solver;

import java.util.List;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.solver.internal.ScoringModel;

/** How accurately a scenario's optimum can be computed, provided that the scenario is small enough to solve. */
public enum Optimality {
    EXACT,
    /** Computed on a grid or from a sampled model, with an error estimate. */
    NUMERICAL,
    /** The fading has memory that the reports do not fully reveal. See {@link ExactSolver#upperBound}. */
    UNKNOWN;

    public static Optimality of(Scenario scenario) {
        Optimality ofContexts = ofContexts(scenario);
        return ofContexts == EXACT && ScoringModel.isSampled(scenario) ? NUMERICAL : ofContexts;
    }

    /** The optimality if any sampling error in an uplink's model is ignored. */
    static Optimality ofContexts(Scenario scenario) {
        Reports reports = scenario.reports();
        boolean revealing = reports != null && !reports.isQuantised() && reports.delay() <= 1;
        List<Fading> remembering = scenario.links().stream()
                .map(Link::fading)
                .filter(Fading::hasMemory)
                .toList();
        if (!remembering.stream()
                .allMatch(law -> revealing && (law instanceof GainLaw.Markov || law instanceof GainLaw.GaussMarkov))) {
            return UNKNOWN;
        }
        return needsGrid(scenario) || remembering.stream().anyMatch(GainLaw.GaussMarkov.class::isInstance)
                ? NUMERICAL
                : EXACT;
    }

    /** Whether mean SNRs or reports are continuous in a way that needs a grid even under independent fading. */
    public static boolean needsGrid(Scenario scenario) {
        Reports reports = scenario.reports();
        boolean tied =
                scenario.problem().isUplink() && scenario.problem().actions().superposedUsers() > 1;
        boolean graded = (scenario.reception().shortPackets() || tied)
                && reports != null
                && reports.delay() == 0
                && !reports.isQuantised();
        return scenario.links().stream()
                .anyMatch(link -> !link.siting().isFinite() || (graded && !(link.fading() instanceof GainLaw.Markov)));
    }
}
