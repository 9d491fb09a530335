package org.nomarl.agents.internal.modelbased;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.User;
import org.nomarl.models.History;
import org.nomarl.planning.internal.relaxation.IndexPolicyFactory;
import org.nomarl.planning.internal.relaxation.MarginalValues;

/** The user subproblem as one network sees it for all users. Features give the user, its context and the prices. */
final class SingleUserProblem {
    /** The range of the urgency, which is the factor by which an index policy scales a user's outage cost. */
    static final double LEAST_URGENCY = 1;

    static final double MOST_URGENCY = 24;

    private static final int URGENCY_KNOTS = 6;

    final Problem problem;
    final List<Integer> rates;

    private final int payloads;
    private final int contexts;

    /** Offers each rate as {@code grades} actions, which a learner may map to different services. */
    SingleUserProblem(AckCounts counts, int grades) {
        Problem all = counts.problem();
        payloads = all.processes().size();
        contexts = all.processes().stream()
                .mapToInt(process -> counts.contexts().count(process.user()))
                .max()
                .orElse(1);
        rates = Stream.concat(
                        Stream.of(0),
                        all.processes().stream().flatMap(process -> all.users().get(process.user()).rates().stream()))
                .distinct()
                .sorted()
                .toList();
        List<Feature> features = new ArrayList<>(List.of(
                Feature.discrete("level", IndexPolicyFactory.priceScales()),
                Feature.discrete(
                        "urgency",
                        IntStream.range(0, URGENCY_KNOTS)
                                .mapToDouble(knot -> knot * Math.log(MOST_URGENCY) / (URGENCY_KNOTS - 1))
                                .toArray()),
                Feature.numbered("held back", 2)));
        IntStream.range(0, payloads + contexts).forEach(at -> features.add(Feature.numbered("is " + at, 2)));
        problem = new Problem(
                        all.slots(),
                        List.of(User.reliable(
                                Arrays.stream(all.payloads()).max().orElse(1), 0.5, rates)),
                        1,
                        IntStream.rangeClosed(1, grades)
                                .mapToObj(grade -> List.of((double) grade / grades))
                                .toList())
                .withFeatures(features);
    }

    LearnerInfo info(LearnerInfo whole, double unit) {
        return new LearnerInfo(
                problem,
                History.none(),
                IntStream.range(0, problem.actionCount()).toArray(),
                new Scales(unit, new double[problem.features().size()][0]),
                whole.seed(),
                whole.steps(),
                whole.rounds(),
                false,
                null);
    }

    State state(int payload, int slotsLeft, int backlog, int context, double scale, double urgency, boolean heldBack) {
        double[] features = new double[3 + payloads + contexts];
        features[0] = scale;
        features[1] = Math.log(urgency);
        features[2] = heldBack ? 1 : 0;
        features[3 + payload] = 1;
        features[3 + payloads + context] = contexts > 1 ? 1 : 0;
        return new State(slotsLeft, backlog).withFeatures(features);
    }

    int payload(State state) {
        return firstSet(state, 3);
    }

    int context(State state) {
        return contexts > 1 ? firstSet(state, 3 + payloads) : 0;
    }

    private static int firstSet(State state, int from) {
        int at = from;
        while (state.feature(at) == 0) {
            at++;
        }
        return at - from;
    }

    static double priceScale(State state) {
        return state.feature(0);
    }

    static double urgency(State state) {
        return Math.exp(state.feature(1));
    }

    /** Returns the factor on dual prices in this state: the price scale times the premium on late slots. */
    double priceFactor(State state) {
        return priceScale(state)
                * IndexPolicyFactory.lateFactor(MarginalValues.LATE_PREMIUM, problem.slots(), state.slotsLeft());
    }

    static double anyPriceScale(UniformRandomProvider random) {
        double[] scales = IndexPolicyFactory.priceScales();
        return random.nextInt(3) == 0 ? 1 : scales[random.nextInt(scales.length)];
    }
}
