package org.nomarl.solver;

import java.util.List;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.solver.internal.ScoringModel;

/** What can be known of a scenario's optimum, if it is not too large. */
public enum Optimality {
    EXACT,
    /** Computed on a grid or from a sampled law, with an error estimate. */
    NUMERICAL,
    /** The fading has memory that the reports do not give away. See {@link ExactSolver#upperBound}. */
    UNKNOWN;

    public static Optimality of(Scenario scenario) {
        Optimality ofContexts = ofContexts(scenario);
        return ofContexts == EXACT && ScoringModel.isSampled(scenario) ? NUMERICAL : ofContexts;
    }

    /** As if every law were exact. */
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

    /** Whether even under independent fading there is no finite set of cases to tell apart. */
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
