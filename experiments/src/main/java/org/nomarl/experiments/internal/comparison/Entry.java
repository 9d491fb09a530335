package org.nomarl.experiments.internal.comparison;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.nomarl.agents.CurvePoint;
import org.nomarl.env.internal.Digests;
import org.nomarl.experiments.DistanceBand;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.internal.Level;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Score;

/**
 * What a report knows of one method and seed.
 *
 * @param evaluation empty while the run is under way
 * @param learning present for a learner
 * @param multipliers a solver's Lagrange multipliers, as {@code [limit]}; empty unless it met the limits
 * @param form how the method was carried out, such as by an index policy, where its name does not say; otherwise empty
 */
public record Entry(
        String method,
        long seed,
        Optional<Evaluation> evaluation,
        Optional<Entry.Learning> learning,
        double[] multipliers,
        List<DistanceBand> bands,
        String form) {
    /** The true score of a round's greedy policy. */
    public record Snapshot(long steps, Score score) {}

    /**
     * A learner's training record. An offline learner has no curve over steps.
     *
     * @param objectives pairs of a step count and the true objective of the policy as it stood then, from step 0
     */
    public record Learning(
            String level,
            boolean confirmed,
            long steps,
            List<CurvePoint> curve,
            List<Snapshot> snapshots,
            List<double[]> objectives) {
        public boolean modelFree() {
            return level.equals(Level.MODEL_FREE);
        }
    }

    private static final List<String> MAIN_BASELINES = List.of(
            Method.OPTIMAL,
            Method.PRICED,
            Method.INDEPENDENT_PLAN,
            Method.NO_REPORTS,
            "heuristic",
            "edf",
            "largest-debt-first",
            "max-weight");

    public static Entry underWay(String method, long seed, Learning learning) {
        return new Entry(method, seed, Optional.empty(), Optional.of(learning), new double[0], List.of(), "");
    }

    /** The method's name in legends and titles, with a learner's {@link Level}. */
    public String label() {
        return Level.label(method, learning.map(Learning::level).orElse(""));
    }

    /** A method's part of a file's name. Labels that differ only in characters that it cannot have still get their own. */
    static String fileName(String method) {
        String plain = method.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        return plain.equals(method) ? plain : plain + "-" + Digests.of(method).substring(0, 4);
    }

    /** Whether the charts by user show it. They have room for the learners, the user's own policies and a few baselines. */
    public boolean isMain() {
        return learning.isPresent() || !Method.isBuiltIn(method) || MAIN_BASELINES.contains(method);
    }

    /** The true score. Throws while the run is under way. */
    public Score score() {
        return evaluation.orElseThrow().score();
    }
}
