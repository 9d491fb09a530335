package org.nomarl.agents.internal.modelbased;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dhatim.fastexcel.reader.Row;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.modelfree.DqnUpdate;
import org.nomarl.agents.internal.modelfree.NetworkSettings;
import org.nomarl.agents.internal.modelfree.QFunction;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.State;
import org.nomarl.env.internal.Interruption;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.internal.network.FactoredHead;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.network.Terms;
import org.nomarl.planning.internal.relaxation.MarginalValues;
import org.nomarl.planning.internal.relaxation.PricedUser;

/** DQN on the user subproblem, with one network for all users. An action is to wait, or to pay for a service. */
public final class UserDqn implements PerUserLearner.Network {
    private static final int UNITS = 96;
    private static final long USUAL_UPDATES = 16_000;
    private static final double FINAL_RATE_SHARE = 0.02;

    /** Dual prices change from round to round, so the last round gets this many rounds' updates. */
    private static final int LAST_ROUNDS_WEIGHT = 6;

    /** One user's values are stable without a target network, and a stale one leaves errors over a long horizon. */
    private static final int USUAL_TARGET_INTERVAL = 1;

    private final LearnerInfo info;
    private final ModelBasedDqnSettings settings;
    private final SingleUserProblem lone;
    private final FactoredHead head;
    /** By process, the head that knows its dynamics. */
    private final List<FactoredHead> heads;

    private final DqnUpdate update;
    private final double unit;

    /** By rate, the index of the network output that holds that delivery's marginal value. */
    private final int[] parts;

    private List<PricedUser> users = List.of();
    private double[][] outageCosts = {};

    public UserDqn(LearnerInfo info, AckCounts counts, ModelBasedDqnSettings settings) {
        this.info = info;
        this.settings = settings;
        lone = new SingleUserProblem(counts, 1);
        unit = info.scales().rewardUnit() / info.problem().subchannels();
        LearnerInfo own = lone.info(info, unit);
        head = new FactoredHead(
                settings.dqn().network().encoder(own, ObservationEncoder.Inputs.RULES, false), true, new int[] {1});
        heads = info.problem().processes().stream()
                .map(process -> process.evolves() ? head.following(process) : head)
                .toList();
        parts = new int[1 + Collections.max(lone.rates)];
        IntStream.range(1, lone.rates.size())
                .forEach(at -> parts[lone.rates.get(at)] = head.terms(lone.problem.action(at), 0, (signal, band) -> 1)
                        .parts()[0]);
        update = new DqnUpdate(
                settings.rule(own, USUAL_TARGET_INTERVAL),
                new TrainedNetwork(
                        settings.dqn().network().architecture(own, 2, UNITS),
                        head.encoder().size(),
                        head.size(),
                        Seeds.stream(info.seed(), Streams.WEIGHTS),
                        0),
                unit);
    }

    private double outageCost(State state) {
        return SingleUserProblem.urgency(state) * outageCosts[lone.payload(state)][lone.context(state)];
    }

    private double[] marginalValues(State state, double outageCost, float[] outputs, int row) {
        return heads.get(lone.payload(state))
                .marginalValues(forHead(state), process -> outageCost, unit, outputs, row * head.size());
    }

    private State forHead(State state) {
        return new State(state.slotsLeft(), lone.processState(state));
    }

    @Override
    public double learn(List<PricedUser> priced, Round round) {
        users = priced;
        outageCosts = users.stream()
                .map(user -> IntStream.range(0, user.contexts())
                        .mapToDouble(user::outageCost)
                        .toArray())
                .toArray(double[][]::new);
        boolean last = round.index() + 1 == info.rounds();
        long total = settings.dqn().updates() > 0 ? settings.dqn().updates() : USUAL_UPDATES;
        long count = users.isEmpty()
                ? 0
                : total * (last ? LAST_ROUNDS_WEIGHT : 1) / (info.rounds() - 1 + LAST_ROUNDS_WEIGHT);
        NetworkSettings network = settings.dqn().network();
        QFunction<Terms> q = new Values();
        double loss = 0;
        for (long done = 0; done < count && Double.isFinite(loss); done++) {
            Interruption.check();
            List<DqnUpdate.Sample<Terms>> batch = new ArrayList<>();
            while (batch.size() < 2 * settings.dqn().batchSize()) {
                addSamples(round.random(), batch);
            }
            loss += update.learn(
                            q,
                            batch,
                            2
                                    * network.learningRate()
                                    * (network.anneal() ? Math.max(FINAL_RATE_SHARE, 1 - (double) done / count) : 1))
                    / count;
        }
        return loss;
    }

    /** Adds samples from a random state: one for the value of waiting, and one for each rate's marginal value. */
    private void addSamples(UniformRandomProvider random, List<DqnUpdate.Sample<Terms>> batch) {
        PricedUser user = users.get(random.nextInt(users.size()));
        UserProcess process = user.process();
        int slotsLeft = random.nextInt(1, lone.problem.slots() + 1);
        int backlog = process.evolves()
                ? process.anyState(slotsLeft, lone.problem.slots(), random)
                : random.nextInt(
                        Math.min(1, process.packets()),
                        (int) Math.min(process.packets(), process.capacity(slotsLeft)) + 1);
        int context = random.nextInt(user.contexts());
        int next = user.next(context, random);
        double scale = SingleUserProblem.anyPriceScale(random);
        double urgency = SingleUserProblem.LEAST_URGENCY
                * Math.pow(SingleUserProblem.MOST_URGENCY, Math.pow(random.nextDouble(), 1.5));
        BiFunction<Integer, Integer, Observation> at = (left, packets) -> new Observation(
                lone.state(process.index(), left, packets, left == slotsLeft ? context : next, scale, urgency, false),
                0);
        Observation from = at.apply(slotsLeft, backlog);
        int arrived = process.drawArrival(backlog, slotsLeft - 1, random);
        Observation waited = at.apply(slotsLeft - 1, process.advance(backlog, slotsLeft - 1, arrived));
        IntToDoubleFunction earned = after -> -outageCost(from.state())
                * (process.cost(after, slotsLeft) + (slotsLeft == 1 ? process.terminalCost(after) : 0));
        batch.add(new DqnUpdate.Sample<>(
                from,
                new Terms(0, 1, new int[0], new float[0]),
                new double[] {earned.applyAsDouble(backlog)},
                waited,
                null,
                settings.conservatism() > 0 && user.services() > 0
                        ? served(from.state(), random.nextInt(user.services()))
                        : null));
        for (int rate : info.problem().users().get(process.user()).rates()) {
            if (rate > 0) {
                int after = process.afterDelivery(backlog, rate);
                Observation delivered = at.apply(slotsLeft - 1, process.advance(after, slotsLeft - 1, arrived));
                batch.add(new DqnUpdate.Sample<>(
                        from,
                        new Terms(0, 0, new int[] {parts[rate]}, new float[] {1}),
                        new double[] {earned.applyAsDouble(after) - earned.applyAsDouble(backlog)},
                        delivered,
                        waited,
                        null));
            }
        }
    }

    /** Returns Q(s, service) = V(wait) + (1 − P(blocked))·(P(success)·marginal value − price). */
    private Terms served(State state, int service) {
        PricedUser user = users.get(lone.payload(state));
        int context = lone.context(state);
        double free = 1 - MarginalValues.BLOCKING_PROBABILITY;
        return new Terms(
                -free * lone.priceFactor(state) * user.price(state.slotsLeft(), context, service),
                1,
                new int[] {parts[user.rate(service)]},
                new float[] {(float) (free * user.successProbability(context, service))});
    }

    private final class Values implements QFunction<Terms> {
        @Override
        public ObservationEncoder encoder() {
            return head.encoder();
        }

        @Override
        public double scale() {
            return unit;
        }

        @Override
        public double weight(int objective) {
            return 1 / unit;
        }

        @Override
        public Row<Terms> row(Observation observation, float[] outputs, int row) {
            State state = observation.state();
            PricedUser user = users.get(lone.payload(state));
            double outageCost = outageCost(state);
            double[] marginalValues = marginalValues(state, outageCost, outputs, row);
            Terms waiting = new Terms(0, 1, new int[0], new float[0]);
            return new Row<>() {
                @Override
                public Terms best() {
                    int context = lone.context(state);
                    double factor = lone.priceFactor(state);
                    int best = -1;
                    double most = 0;
                    for (int service = 0; service < user.services(); service++) {
                        double gain =
                                user.successProbability(context, service) * marginalValues[parts[user.rate(service)]]
                                        - factor * user.price(state.slotsLeft(), context, service);
                        best = gain > most ? service : best;
                        most = gain > most ? gain : most;
                    }
                    return best < 0 ? waiting : served(state, best);
                }

                @Override
                public List<Terms> offered() {
                    return Stream.concat(
                                    Stream.of(waiting),
                                    IntStream.range(0, user.services()).mapToObj(service -> served(state, service)))
                            .toList();
                }

                @Override
                public double value(Terms terms, int objective) {
                    return terms.value(marginalValues);
                }

                /** Uses the exact value of a delivered or lost payload, and clips any other to lie between those. */
                @Override
                public double ahead(Terms terms, int objective) {
                    return !user.process().evolves() && state.backlog(0) == 0
                            ? 0
                            : !user.process().fits(state.backlog(0), state.slotsLeft())
                                    ? -outageCost
                                    : Math.max(-outageCost, Math.min(0, terms.value(marginalValues)));
                }

                @Override
                public double size(Terms terms) {
                    return Math.abs(marginalValues[0]);
                }

                @Override
                public void addGradient(Terms terms, int objective, double slope, float[] slopes) {
                    heads.get(lone.payload(state)).addGradient(forHead(state), terms, slope, slopes, row * head.size());
                }
            };
        }
    }

    @Override
    public MarginalValues marginalValues() {
        FrozenNetwork network = update.networkFor(new Values()).freeze();
        double[][] usual = outageCosts;
        return places -> {
            List<Observation> observations = places.stream()
                    .map(place -> new Observation(
                            lone.state(
                                    place.payload(),
                                    place.slotsLeft(),
                                    place.backlog(),
                                    place.context(),
                                    place.priceScale(),
                                    Math.max(
                                            SingleUserProblem.LEAST_URGENCY,
                                            Math.min(
                                                    SingleUserProblem.MOST_URGENCY,
                                                    place.outageCost()
                                                            / (usual[place.payload()][place.context()]
                                                                    + Double.MIN_NORMAL))),
                                    false),
                            0))
                    .toList();
            float[] outputs = network.outputs(head.encoder().encode(observations), places.size());
            return IntStream.range(0, places.size())
                    .<IntToDoubleFunction>mapToObj(row -> {
                        double[] marginalValues = marginalValues(
                                observations.get(row).state(), places.get(row).outageCost(), outputs, row);
                        return rate -> Math.max(0, marginalValues[parts[rate]]);
                    })
                    .toList();
        };
    }

    @Override
    public void save(DataOutput out) throws IOException {
        Binary.write(out, outageCosts);
        update.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        outageCosts = Binary.readRows(in);
        update.restore(in);
    }

    @Override
    public void close() {
        update.close();
    }
}
