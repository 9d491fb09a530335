package org.nomarl.solver;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Feature;
import org.nomarl.env.JointAction;
import org.nomarl.env.Payload;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.env.internal.Decibels;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.internal.choice.Matching;

/**
 * The usual scheduler: it takes each user's latest report, less a margin, for its SNR, and sends at the highest rates
 * that would then decode. Without reports it goes by the mean SNR. It knows nothing of the fading law or the limits.
 *
 * <p>Reliable users come first, the one furthest behind most, once their payloads leave few slots to spare. Until
 * then their packets count a little more than the others'.
 */
public final class LinkAdaptation implements JointPolicy {
    /** The block error rate that cellular link adaptation aims at. */
    private static final double TARGET_ERROR = 0.1;

    /** The lowest level has no lower edge, so it is taken to lie this far under the next. */
    private static final double LOWEST_LEVEL_DB = 10;

    private static final double URGENT_WEIGHT = 1000;
    private static final double RELAXED_WEIGHT = 1.01;

    private final Scenario scenario;
    private final Problem problem;
    private final double marginDb;
    private final int spareSlots;
    private final double[] neededDb;
    private final int[] useful;
    private final int[] meanSnrFeatures;
    private final double[][] offsetsOfStatesDb;

    /** Reliable users come first whenever the slots left pass what their payloads need by at most {@code spareSlots}. */
    public LinkAdaptation(Scenario scenario, double marginDb, int spareSlots) {
        this.scenario = scenario;
        this.marginDb = marginDb;
        this.spareSlots = spareSlots;
        problem = scenario.problem();
        ActionTable actions = problem.actions();
        int width = actions.superposedUsers();
        Receiver receiver = new Receiver(scenario);
        neededDb = IntStream.range(0, actions.size() * width)
                .mapToDouble(at -> Decibels.of(receiver.snrFor(at / width, at % width, TARGET_ERROR)))
                .toArray();
        int[] decodable = IntStream.range(0, actions.size())
                .filter(action -> Arrays.stream(neededDb, action * width, (action + 1) * width)
                        .allMatch(needed -> needed < Double.POSITIVE_INFINITY))
                .toArray();
        useful = decodable.length > 0
                ? decodable
                : IntStream.range(0, actions.size()).toArray();
        List<String> names = problem.features().stream().map(Feature::name).toList();
        meanSnrFeatures = IntStream.range(0, problem.users().size())
                .map(user -> names.indexOf(ChannelFeatures.MEAN_SNR + (user + 1)))
                .toArray();
        offsetsOfStatesDb = scenario.links().stream()
                .map(link -> link.fading() instanceof GainLaw.Markov markov
                        ? Arrays.stream(markov.gains()).map(Decibels::of).toArray()
                        : new double[0])
                .toArray(double[][]::new);
    }

    private double expectedSnrDb(State state, int user) {
        double meanDb =
                meanSnrFeatures[user] < 0 ? Decibels.of(scenario.meanSnr(user)) : state.feature(meanSnrFeatures[user]);
        Reports reports = scenario.reports();
        if (reports == null) {
            return meanDb;
        }
        double report = state.feature(state.featureCount() - problem.users().size() + user);
        if (reports.isQuantised()) {
            return report == 0
                    ? reports.snrThresholdsDb().get(0) - LOWEST_LEVEL_DB
                    : reports.snrThresholdsDb().get((int) report - 1);
        }
        return offsetsOfStatesDb[user].length > 0 ? meanDb + offsetsOfStatesDb[user][(int) report] : report;
    }

    @Override
public JointAction[] choose(State[] states, int[] histories) { return Arrays.stream(states).map(this::choose).toArray(JointAction[]::new); }

private JointAction choose(State state) {
        int users = problem.users().size();
        double[] snrDb = new double[users];
        double[] slotsNeeded = new double[users];
        int[] wanted = new int[users];
        for (int user = 0; user < users; user++) {
            snrDb[user] = expectedSnrDb(state, user) - marginDb;
            wanted[user] = problem.users().get(user).maxRate();
        }
        for (Payload payload : problem.reliable()) {
            wanted[payload.user()] = payload.isOpen(state) ? state.backlog(payload.index()) : 0;
            slotsNeeded[payload.user()] = payload.slotsNeeded(wanted[payload.user()]);
        }
        boolean urgent = state.slotsLeft() - StatUtils.sum(slotsNeeded) / problem.subchannels() <= spareSlots;
        double[] weights = Arrays.stream(slotsNeeded)
                .map(slots -> slots == 0 ? 1 : urgent ? URGENT_WEIGHT * slots : RELAXED_WEIGHT)
                .toArray();
        Matching matching = Matching.cleared(problem.subchannels());
for (int action : useful) { matching.offer(problem.action(action).served(), worth(action, snrDb, wanted, weights), action); }
int[] best = matching.best();
return best.length == 0 && problem.subchannels() == 1 ? problem.action(useful[0]) : problem.jointAction(best);
}

/** On an uplink, by how much the signals that are decoded later raise the noise, at their expected SNRs. */
private double noiseRiseDb(Signal signal, double[] snrDb) {
double noise = 1;
for (Signal other : problem.transmissionOf(signal).signals()) {
double left = other.bit() > signal.bit() ? 1 : other.bit() < signal.bit() ? scenario.reception().residualInterference() : 0;
noise += left * other.power() * Decibels.toLinear(snrDb[other.user()] + marginDb);
}
return Decibels.of(noise);
}

    /** Among equals it prefers headroom for the packets that count most. A doubtful transmission still beats none. */
    private double worth(int action, double[] snrDb, int[] wanted, double[] weights) {
        double worth = 0;
        for (Signal signal : problem.action(action).signals()) {
            int user = signal.user();
            int packets = Math.min(wanted[user], signal.rate());
            double headroomDb = Math.max(-200, snrDb[user] - neededDb[signal.id()] - (problem.isUplink() ? noiseRiseDb(signal, snrDb) : 0));
            if (packets > 0) {
                worth += (headroomDb >= 0 ? packets * weights[user] : 0)
                        + 1e-9 * Math.min(URGENT_WEIGHT, weights[user]) * (200 + headroomDb);
            }
        }
        return worth;
    }
}
