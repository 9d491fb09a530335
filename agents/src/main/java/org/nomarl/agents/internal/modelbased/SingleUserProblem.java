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
import org.nomarl.env.Payload;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.User;
import org.nomarl.env.internal.Ladders;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.History;
import org.nomarl.planning.internal.relaxation.IndexPolicyFactory;
import org.nomarl.planning.internal.relaxation.MarginalValues;

/** The user subproblem as one network sees it for all users. Features give the user, its context and the prices.
 * A single message is the problem's own backlog. A queue or an age is shown by further features instead.
 */
final class SingleUserProblem {
    /** The range of the urgency, which is the factor by which an index policy scales a user's outage cost. */
    static final double LEAST_URGENCY = 1;

    static final double MOST_URGENCY = 24;

    private static final int URGENCY_KNOTS = 6;
    private static final int COUNT_KNOTS = 13;

    final Problem problem;
    final List<Integer> rates;

    private final List<UserProcess> processes;
    private final int payloads;
    private final int contexts;

    /** Offers each rate as {@code grades} actions, which a learner may map to different services. */
    SingleUserProblem(AckCounts counts, int grades) {
        Problem all = counts.problem();
        processes = all.processes();
        payloads = processes.size();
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
        if (!all.evolving().isEmpty()) {
            // This feature has one level, so it gives the network no input. It carries the process's state.
            features.add(Feature.discrete("state", 0));
            features.add(graded("backlog", all.evolving().stream().mapToInt(UserProcess::packets)));
            int details = all.evolving().stream()
                    .mapToInt(process -> process.details().size())
                    .max()
                    .orElseThrow();
            IntStream.range(0, details)
                    .forEach(at -> features.add(graded(
                            "detail " + at,
                            all.evolving().stream()
                                    .flatMap(process ->
                                            process.details().stream().skip(at).limit(1))
                                    .mapToInt(UserProcess.Detail::highest))));
        }
        problem = new Problem(
                        all.slots(),
                        List.of(User.reliable(
                                all.reliable().stream()
                                        .mapToInt(Payload::packets)
                                        .max()
                                        .orElse(1),
                                0.5,
                                rates)),
                        1,
                        IntStream.rangeClosed(1, grades)
                                .mapToObj(grade -> List.of((double) grade / grades))
                                .toList())
                .withFeatures(features);
    }

    /** A feature for counts up to the highest of these, with more knots among the small ones. */
    private static Feature graded(String name, IntStream highest) {
        return Feature.discrete(
                name,
                Arrays.stream(Ladders.geometric(1, 1 + highest.max().orElseThrow(), COUNT_KNOTS))
                        .map(value -> Math.rint(value) - 1)
                        .toArray());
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
        double[] features = new double[problem.features().size()];
        features[0] = scale;
        features[1] = Math.log(urgency);
        features[2] = heldBack ? 1 : 0;
        features[3 + payload] = 1;
        features[3 + payloads + context] = contexts > 1 ? 1 : 0;
        UserProcess process = processes.get(payload);
        if (process.evolves()) {
            int at = 3 + payloads + contexts;
            features[at++] = backlog;
            features[at++] = process.backlog(backlog);
            for (int detail : process.details(backlog, slotsLeft)) {
                features[at++] = detail;
            }
        }
        return new State(slotsLeft, process.evolves() ? 0 : backlog).withFeatures(features);
    }

    /** The state of the user's own process. */
    int processState(State state) {
        return processes.get(payload(state)).evolves()
                ? (int) state.feature(3 + payloads + contexts)
                : state.backlog(0);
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
