package org.nomarl.experiments.internal.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Names;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.experiments.internal.chart.Appearance;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Score;

/** Axis titles and appearances that stay the same from chart to chart. */
final class Labels {
    static final String THROUGHPUT = "throughput (packets per episode)";
    static final String OUTAGE = "outage probability";
    static final String LIMIT_USE = "worst outage ÷ its limit";
    static final String AGE = "mean age (slots)";

    /** Colours repeat after eight places, so methods that are often drawn together must not be eight apart. */
    private static final List<String> STYLED = List.of(
            Method.OPTIMAL,
            "q-learning",
            "dqn",
            "ppo",
            "planner",
            "edf",
            "largest-debt-first",
            "oma",
            Method.PRICED,
            Method.NO_REPORTS,
            Method.INDEPENDENT_PLAN,
            "random",
            "fqi",
            "cql",
            Method.LINK_ADAPTATION,
            Method.SAFEST,
            Method.UPPER_BOUND,
            "subgradient",
            "heuristic",
            Method.FDMA,
            Method.FINE_POWER,
            "round-robin",
            "proportional-fair",
            "near-far",
            Method.NO_DROPPING,
            "bisection",
            "order-1>2",
            "order-2>1",
            "max-weight");

    private static final Map<String, String> STAND_INS =
            Map.of("order-ascending", "order-1>2", "order-descending", "order-2>1");

    private static final Map<String, String> FIELDS = Map.ofEntries(
            Map.entry("powerDbm", "transmit power (dBm)"),
            Map.entry("maxOutage", "outage limit δ"),
            Map.entry("maxEnergyJoules", "energy limit (J)"),
            Map.entry("minThroughput", "least throughput (packets)"),
            Map.entry("zonesMeters", "zone edges (m)"),
            Map.entry("slots", "deadline (slots)"),
            Map.entry("period", "message period (slots)"),
            Map.entry("offset", "first message's offset (slots)"),
            Map.entry("probability", "arrival probability"),
            Map.entry("minGap", "least gap between messages (slots)"),
            Map.entry("deadline", "message deadline (slots)"),
            Map.entry("maxMeanAge", "mean age limit (slots)"),
            Map.entry("statusUsers", "number of status vehicles"),
            Map.entry("packets", "payload (packets)"),
            Map.entry("packetBits", "packet size (bits)"),
            Map.entry("slotSeconds", "slot length (s)"),
            Map.entry("bandwidthHz", "bandwidth (Hz)"),
            Map.entry("noiseDbm", "noise power (dBm)"),
            Map.entry("gain", "large-scale gain (linear)"),
            Map.entry("gainDb", "large-scale gain (dB)"),
            Map.entry("distanceMeters", "distance (m)"),
            Map.entry("from", "nearest distance (m)"),
            Map.entry("to", "farthest distance (m)"),
            Map.entry("shadowingDb", "shadowing (dB)"),
            Map.entry("reliableUsers", "number of reliable vehicles"),
            Map.entry("throughputUsers", "number of throughput vehicles"),
            Map.entry("vehicles", "number of vehicles"),
            Map.entry("delay", "report delay (slots)"),
            Map.entry("snrThresholdsDb", "report thresholds (dB)"),
            Map.entry("speedKmh", "speed (km/h)"),
            Map.entry("carrierHz", "carrier frequency (Hz)"),
            Map.entry("kFactor", "Rician K-factor (linear)"),
            Map.entry("m", "Nakagami shape m"),
            Map.entry("exponent", "path-loss exponent"),
            Map.entry("residualInterference", "residual interference after SIC (share)"),
            Map.entry("radiusMeters", "cell radius (m)"),
            Map.entry("steps", "steps (slots simulated)"),
            Map.entry("memory", "memory (slots)"));

    private Labels() {}

    /** A method's fixed appearance. A user's own label gets one from its text, in any colour but the optimum's black. */
    static Appearance appearance(String method) {
        int index = STYLED.indexOf(STAND_INS.getOrDefault(method, method));
        return Appearance.of(
                index >= 0
                        ? index
                        : 32 + 8 * Math.floorMod(method.hashCode() / 7, 18) + 1 + Math.floorMod(method.hashCode(), 7));
    }

    /** A study's key, such as {@code users.2.gainDb}, in words. */
    static String field(String key) {
        String[] path = key.split("\\.", -1);
        String last = path[path.length - 1];
        return (path.length > 2 && Names.fold(path[0]).equals("users") ? "user " + path[1] + "'s " : "")
                + Names.find(last, FIELDS.keySet())
                        .map(FIELDS::get)
                        .orElse(last.replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT));
    }

    static String objective(Goal goal) {
        return goal.weighted() ? "weighted objective" : THROUGHPUT;
    }

    /** What the {@link Verdicts#traded} limits bound: "outage" or "mean age". */
    static String traded(Problem problem) {
        return tradesAges(problem) ? "mean age" : "outage";
    }

    static boolean tradesAges(Problem problem) {
        return Verdicts.stated(problem, Limit.Kind.OUTAGE).length == 0;
    }

    static String multiplier(Problem problem) {
        String gain = problem.isWeighted() ? "objective" : "packets";
        return tradesAges(problem) ? "λ (" + gain + " per slot of age)" : "multiplier λ (" + gain + " per outage)";
    }

    /** The axis of the traded limits shows the value itself for a single limit, and otherwise the worst ratio to one. */
    static String outageTitle(Problem problem) {
        return !isSingle(problem) ? "worst " + traded(problem) + " ÷ its limit" : tradesAges(problem) ? AGE : OUTAGE;
    }

    static double outage(Score score, Problem problem) {
        return isSingle(problem)
                ? score.values(problem)[problem.statedLimits()[0]]
                : Verdicts.outageUse(score, problem);
    }

    static double limit(Problem problem) {
        return isSingle(problem)
                ? problem.limits().get(problem.statedLimits()[0]).stated()
                : 1;
    }

    private static boolean isSingle(Problem problem) {
        return problem.statedLimits().length == 1;
    }

    /** A series's horizontal offset from its category, so that the markers of several series do not overlap. */
    static double shift(int series, int count) {
        return 0.6 * ((series + 0.5) / count - 0.5);
    }

    /** A point at the mean of the values, with their minimum and maximum as its range. */
    static Series.Point overSeeds(double x, double[] values) {
        return new Series.Point(x, StatUtils.mean(values), StatUtils.min(values), StatUtils.max(values));
    }
}
