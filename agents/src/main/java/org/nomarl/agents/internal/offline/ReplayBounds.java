package org.nomarl.agents.internal.offline;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.agents.internal.modelbased.AckSampler;
import org.nomarl.agents.internal.modelbased.EmpiricalModel;
import org.nomarl.agents.internal.modelbased.Leaning;
import org.nomarl.agents.internal.modelbased.ReplayedEpisodes;
import org.nomarl.agents.internal.modelbased.Weighting;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;
import org.nomarl.models.internal.play.Slot;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.planning.internal.pass.Sensitivity;

/**
 * Bounds for any policy at any size, from episodes replayed on the counted model. The variance is that of the episodes
 * plus that of the counts, by the delta method with likelihood-ratio gradients (Glynn, 1990).
 */
final class ReplayBounds implements Bounds {
    private static final int LANES = 256;
    private static final int MOST_PIECES = 3;
    private static final double ENOUGH_OUTAGES = 800;
    private static final double LEAST_SLOTS = 2e5;
    private static final double MOST_SLOTS = 2e6;
    private static final double LEAST_WEIGHT = 0.04;

    /**
     * One policy's replay on one sample. The measures are the objective and then each limit's cost.
     *
     * @param variances each measure's variance over the episodes
     * @param pulls as {@code [key][measure]}, how far one standard error of that key's count moves the measure
     * @param untried the mean packets per episode that are sent by services which the sample never tried
     */
    private record Replayed(
            Tally tally, double[] variances, Map<Long, double[]> pulls, BitSet actions, double untried) {}

    private final Problem problem;
    private final List<AckCounts> samples;
    private final List<Map<Mixture, Replayed>> known;
    private final int[] replays;
    private final long episodes;
    private final Function<AckCounts, AckSampler> models;

    ReplayBounds(Problem problem, List<AckCounts> samples, Leaning prior) {
        this(
                problem,
                samples,
                counts -> new EmpiricalModel(
                        counts,
                        prior == Leaning.BEST
                                ? (misses, tries) -> misses / (tries + Weighting.PRIOR)
                                : Weighting.plain(Weighting.PRIOR)));
    }

    /** Each sample's episodes are drawn from the model that {@code models} makes of it. */
    ReplayBounds(Problem problem, List<AckCounts> samples, Function<AckCounts, AckSampler> models) {
        this.models = models;
        this.problem = problem;
        this.samples = samples;
        known = Stream.<Map<Mixture, Replayed>>generate(HashMap::new)
                .limit(samples.size())
                .toList();
        replays = new int[samples.size()];
        double tightest = problem.rarestBound();
        episodes = 2
                + (long) (Math.min(
                                MOST_SLOTS / problem.slots(),
                                Math.max(LEAST_SLOTS / problem.slots(), ENOUGH_OUTAGES / tightest))
                        / samples.size());
    }

    /** A policy gets episodes in step with its weight in the mixture, so a mixture costs about as much as one policy. */
    private Replayed replayed(int sample, Mixture policy, double weight) {
        long needed = 2 + (long) (Math.max(LEAST_WEIGHT, weight) * (episodes - 2));
        Map<Mixture, Replayed> own = known.get(sample);
        Replayed earlier = own.get(policy);
        if (earlier != null && earlier.tally().episodes() >= needed) {
            return earlier;
        }
        // A replay that proved too short is repeated with room to spare, as the weights keep changing.
        Replayed fresh =
                replay(sample, policy, earlier == null ? needed : Math.min(episodes, 2 * needed), ++replays[sample]);
        own.put(policy, fresh);
        return fresh;
    }

    private Replayed replay(int sample, Mixture policy, long count, int stream) {
        AckCounts counts = samples.get(sample);
        AckSampler model = models.apply(counts);
        Pulls pulls = new Pulls(model, new MixturePlayer(policy, Seeds.stream(0)));
        BatchedEnvironment replay = ReplayedEpisodes.of(
                        counts, model, Seeds.stream(sample, Streams.FOLD, Streams.REPLAY, stream))
                .orElseThrow(() -> new InvalidInputException(
                        "the log holds no whole episode, so its reports cannot be replayed for this policy"));
        Tally tally = new Episodes(replay, problem, History.none(), LANES).play(count, pulls);

        return new Replayed(
                tally,
                Arrays.stream(pulls.measures)
                        .mapToDouble(SummaryStatistics::getVariance)
                        .toArray(),
                pulls.byRecord(),
                pulls.actions,
                pulls.untried / count);
    }

    /** Estimates the gradients: for each count, it sums the scaled residuals times their episodes' measures. */
    private final class Pulls implements Episodes.Player {
        private final AckSampler model;
        private final Episodes.Player player;
        private final SummaryStatistics[] measures = Stream.generate(SummaryStatistics::new)
                .limit(1L + problem.limits().size())
                .toArray(SummaryStatistics[]::new);
        private final Map<Long, double[]> sums = new HashMap<>();
        private final BitSet actions = new BitSet();
        private List<List<double[]>> records = List.of();
        private List<DoubleArrayList> surprises = List.of();
        private double[][] totals = {};
        private double untried;

        Pulls(AckSampler model, Episodes.Player player) {
            this.model = model;
            this.player = player;
        }

        @Override
        public void begin(int lanes) {
            player.begin(lanes);
            records =
                    Stream.<List<double[]>>generate(ArrayList::new).limit(lanes).toList();
            surprises = Stream.generate(DoubleArrayList::new).limit(lanes).toList();
            totals = new double[lanes][measures.length];
        }

        @Override
        public JointAction[] act(State[] states, int[] histories) {
            return player.act(states, histories);
        }

        @Override
        public void see(Slot slot) {
            double[] total = totals[slot.lane()];
            Arrays.setAll(total, at -> total[at] + (at == 0 ? slot.reward() : slot.costs()[at - 1]));
            slot.action().transmissions().forEach(sent -> actions.set(sent.number()));
            model.forEachRecord(slot, (signal, key, miss, tries) -> {
                untried += tries == 0 ? signal.rate() : 0;
                if (tries > 0 && miss > 0 && miss < 1) {
                    records.get(slot.lane()).add(sums.computeIfAbsent(key, unused -> new double[measures.length + 1]));
                    surprises
                            .get(slot.lane())
                            .add(((signal.isAcknowledged(slot.acks()) ? 0 : 1) - miss)
                                    / Math.sqrt(miss * (1 - miss) * tries));
                }
            });
            if (slot.terminated()) {
                IntStream.range(0, total.length).forEach(at -> measures[at].addValue(total[at]));
                for (int at = 0; at < records.get(slot.lane()).size(); at++) {
                    add(
                            records.get(slot.lane()).get(at),
                            surprises.get(slot.lane()).get(at),
                            total);
                }
            }
        }

        private static void add(double[] sum, double surprise, double[] total) {
            for (int measure = 0; measure < total.length; measure++) {
                sum[measure] += surprise * total[measure];
            }
            sum[total.length] += surprise;
        }

        Map<Long, double[]> byRecord() {
            sums.values()
                    .forEach(sum -> Arrays.setAll(
                            sum,
                            at -> at == measures.length
                                    ? 0
                                    : (sum[at] - measures[at].getMean() * sum[measures.length]) / measures[at].getN()));
            return sums;
        }
    }

    /** Returns whether to replay a mixture whole. A run remixes the same policies, so it caches each separately. */
    private boolean isReplayedWhole(Mixture policy) {
        return samples.size() == 1 && policy.components().size() > MOST_PIECES;
    }

    private List<Mixture> pieces(Mixture policy) {
        return isReplayedWhole(policy)
                ? List.of(policy)
                : policy.components().stream()
                        .map(part -> Mixture.of(problem, part.policy()))
                        .toList();
    }

    private double[] weights(Mixture policy) {
        return isReplayedWhole(policy) ? new double[] {1} : policy.weights();
    }

    private List<Replayed> replayed(int sample, Mixture policy) {
        List<Mixture> pieces = pieces(policy);
        double[] weights = weights(policy);
        return IntStream.range(0, weights.length)
                .mapToObj(at -> replayed(sample, pieces.get(at), weights[at]))
                .toList();
    }

    @Override
    public OfMix of(List<Mixture> policies) {
        List<List<Replayed>> parts = IntStream.range(0, samples.size())
                .parallel()
                .mapToObj(sample -> replayed(sample, policies.get(sample)))
                .toList();
        List<Replayed> all = parts.stream().flatMap(List::stream).toList();
        double[] weights = policies.stream()
                .flatMapToDouble(policy -> Arrays.stream(weights(policy)))
                .map(weight -> weight / samples.size())
                .toArray();
        Score estimate =
                Score.mix(all.stream().map(part -> part.tally().score()).toList(), weights);
        double[] variances = new double[1 + problem.limits().size()];
        IntStream.range(0, samples.size())
                .forEach(sample -> addVariances(
                        samples.get(sample),
                        parts.get(sample),
                        MathArrays.scale(1.0 / samples.size(), weights(policies.get(sample))),
                        variances));
        double untried = IntStream.range(0, weights.length)
                .mapToDouble(at -> weights[at] * all.get(at).untried())
                .sum();
        // The step is the share of the episodes that one outage is. Replays reuse the logged episodes' features,
        // so with features it is at least one over the number of those.
        double logged = samples.stream()
                .mapToDouble(sample -> sample.hasFeatures() ? sample.trailCount() : Double.POSITIVE_INFINITY)
                .sum();
        double step = Math.max(1.0 / episodes / samples.size(), 1 / logged);
        return new OfMix() {
            @Override
            public Score estimate() {
                return estimate;
            }

            @Override
            public double upper(int measure, double risk) {
                return measure == Sensitivity.THROUGHPUT
                        ? untried + Quantiles.of(problem.objective(), estimate.objective(), variances[0], 1 - risk)
                        : problem.limits().get(measure).isVoid()
                                ? 0
                                : Math.min(
                                        1,
                                        Quantiles.ofCount(
                                                estimate.costs()[measure], variances[1 + measure], step, 1 - risk));
            }

            @Override
            public double lower(int measure, double risk) {
                return measure == Sensitivity.THROUGHPUT
                        ? Quantiles.of(problem.objective(), estimate.objective(), variances[0], risk)
                        : Math.max(0, Quantiles.of(estimate.costs()[measure], variances[1 + measure], risk) - untried);
            }

            @Override
            public int[] actions() {
                return all.stream()
                        .flatMapToInt(part -> part.actions().stream())
                        .distinct()
                        .sorted()
                        .toArray();
            }
        };
    }

    /** Adds a sample's variances. Its policies share counts and logged features, so those errors add before squaring. */
    private static void addVariances(AckCounts counts, List<Replayed> parts, double[] weights, double[] variances) {
        Map<Long, double[]> pulls = new HashMap<>();
        for (int part = 0; part < weights.length; part++) {
            double weight = weights[part];
            parts.get(part)
                    .pulls()
                    .forEach((key, own) -> pulls.merge(key, MathArrays.scale(weight, own), MathArrays::ebeAdd));
        }
        Arrays.setAll(
                variances,
                at -> variances[at]
                        + pulls.values().stream()
                                .mapToDouble(pull -> pull[at] * pull[at])
                                .sum()
                        + IntStream.range(0, weights.length)
                                .mapToDouble(part -> weights[part]
                                        * weights[part]
                                        * parts.get(part).variances()[at]
                                        / parts.get(part).tally().episodes())
                                .sum()
                        + (counts.hasFeatures()
                                ? Math.pow(
                                                IntStream.range(0, weights.length)
                                                        .mapToDouble(part -> weights[part]
                                                                * Math.sqrt(parts.get(part)
                                                                        .variances()[at]))
                                                        .sum(),
                                                2)
                                        / counts.trailCount()
                                : 0));
    }
}
