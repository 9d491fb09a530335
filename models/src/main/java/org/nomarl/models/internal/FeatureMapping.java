package org.nomarl.models.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;

/** Adapts a policy to a problem whose features differ from those that the policy reads. */
public final class FeatureMapping {
    private record Adapted(Policy inner, int[] sources, double[] constants) implements Policy {
        @Override
        public boolean isRandomized() {
            return inner.isRandomized();
        }

        private State translated(State state) {
            double[] values = constants.clone();
            for (int at = 0; at < values.length; at++) {
                values[at] = sources[at] < 0 ? values[at] : state.feature(sources[at]);
            }
            return state.withFeatures(values);
        }

        @Override
        public int action(State state, int history) {
            return inner.action(translated(state), history);
        }

        @Override
        public int[] actions(State[] states, int[] histories) {
            return inner.actions(Arrays.stream(states).map(this::translated).toArray(State[]::new), histories);
        }

        @Override
        public JointAction[] choose(Problem problem, State[] states, int[] histories) {
            return inner.choose(
                    problem, Arrays.stream(states).map(this::translated).toArray(State[]::new), histories);
        }
    }

    private FeatureMapping() {}

    /** Adapts the policy. A feature for which {@code standIn} has a value may be absent or have other levels. */
    public static Mixture to(
            Problem problem, String source, Mixture policy, Function<Feature, OptionalDouble> standIn) {
        policy.checkRules(problem);
        List<Feature> read = policy.problem().features();
        if (read.equals(problem.features())) {
            // The policy may have been made under other limits, but must be scored under this problem's.
            return new Mixture(problem, policy.history(), policy.components());
        }
        List<String> shown = problem.features().stream().map(Feature::name).toList();
        int[] sources =
                read.stream().mapToInt(feature -> shown.indexOf(feature.name())).toArray();
        double[] constants = new double[sources.length];
        for (int at = 0; at < sources.length; at++) {
            Feature feature = read.get(at);
            OptionalDouble constant = standIn.apply(feature);
            if (constant.isPresent()) {
                constants[at] = constant.getAsDouble();
            } else if (sources[at] < 0
                    || !feature.levels()
                            .equals(problem.features().get(sources[at]).levels())) {
                throw new InvalidInputException(
                        "the policy reads " + described(feature) + ", but the " + source + " shows "
                                + (sources[at] < 0
                                        ? "no such thing"
                                        : described(problem.features().get(sources[at]))));
            } else {
                String scale = problem.features().get(sources[at]).meaning().scale();
                if (!scale.isEmpty()
                        && !feature.meaning().scale().isEmpty()
                        && !scale.equals(feature.meaning().scale())) {
                    throw new InvalidInputException("the policy reads " + feature.name() + " as "
                            + feature.meaning().scale() + ", but the " + source + " shows " + scale
                            + ", so the same value would mean something else");
                }
            }
        }
        if (sources.length == shown.size() && IntStream.range(0, sources.length).allMatch(at -> sources[at] == at)) {
            return new Mixture(problem, policy.history(), policy.components());
        }
        return policy.map(problem, part -> new Adapted(part, sources, constants));
    }

    private static String described(Feature feature) {
        return feature.name()
                + (feature.isDiscrete() ? " with " + feature.levels().size() + " levels" : " as a continuous value");
    }

    /** A warning if the policy was made for another report delay than the problem's. It can still be played. */
    public static Optional<String> otherDelay(Problem problem, Mixture policy) {
        return policy.problem().features().stream()
                .flatMap(read -> problem.features().stream()
                        .filter(shown -> shown.name().equals(read.name())
                                && Math.min(
                                                read.meaning().delay(),
                                                shown.meaning().delay())
                                        >= 0
                                && read.meaning().delay() != shown.meaning().delay())
                        .map(shown -> "the policy was made for reports with a delay of "
                                + read.meaning().delay() + ", and is played here with a delay of "
                                + shown.meaning().delay() + "; what was confirmed for it does not carry over"))
                .findFirst();
    }
}
