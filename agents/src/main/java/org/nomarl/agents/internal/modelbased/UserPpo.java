package org.nomarl.agents.internal.modelbased;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.modelfree.Ppo;
import org.nomarl.agents.internal.modelfree.PpoSettings;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.internal.network.DistinctObservations;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.Slot;
import org.nomarl.planning.internal.relaxation.MarginalValues;
import org.nomarl.planning.internal.relaxation.PricedUser;

/**
 * {@link Ppo} (Schulman et al., 2017) on the user subproblem, with one network for all users. The actor pays dual
 * prices for services in simulated episodes, and marginal values are differences of the critic's values.
 */
public final class UserPpo implements PerUserLearner.Network {
    /** A grade picks the service that is best if a delivery saves this multiple of the lowest price per success. */
    private static final double[] GRADES = {1.3, 4, 20};

    private static final double URGENCY = 2.5;
    private static final int LAST_ROUNDS_WEIGHT = 4;

    private final LearnerInfo info;
    private final long steps;
    private final SingleUserProblem lone;
    private final Ppo ppo;

    /** By process, the factor on its cost, so that one multiplier prices queues and ages of any scale. */
    private double[] costShares;

    /** Trains on {@code steps} simulated single-user slots over all rounds. */
    public UserPpo(LearnerInfo info, AckCounts counts, PpoSettings settings, long steps) {
        this.info = info;
        this.steps = steps;
        costShares =
                info.problem().processes().stream().mapToDouble(process -> 1).toArray();
        lone = new SingleUserProblem(counts, GRADES.length);
        ppo = new Ppo(
                lone.info(
                        info,
                        info.scales().rewardUnit()
                                / info.problem().subchannels()
                                / Math.sqrt(info.problem().slots())),
                settings);
    }

    @Override
    public double learn(List<PricedUser> users, Round round) {
        int parts = info.rounds() - 1 + LAST_ROUNDS_WEIGHT;
        DoubleSummaryStatistics prices =
                users.stream().mapToDouble(user -> user.outageCost(0)).summaryStatistics();
        boolean alike = info.problem().evolving().isEmpty();
        double multiplier = URGENCY * (alike ? prices.getAverage() : prices.getMax());
        costShares = users.stream()
                .mapToDouble(user ->
                        alike ? 1 : (user.outageCost(0) + Double.MIN_NORMAL) / (prices.getMax() + Double.MIN_NORMAL))
                .toArray();
        Episodes episodes = new Episodes(
                new OneUser(users, round.random()), lone.problem, History.none(), Math.max(1, ppo.parallelEpisodes()));
        double loss = 0;
        for (int part = round.index();
                !users.isEmpty() && part < (round.index() + 1 == info.rounds() ? parts : round.index() + 1);
                part++) {
            Round own = new Round(
                    part,
                    new Lagrangian(new double[] {multiplier}),
                    Math.max(round.progress() * info.rounds() - 1, part + 1) / parts,
                    round.random());
            episodes.play(steps / parts / lone.problem.slots(), new Episodes.Player() {
                @Override
                public JointAction[] act(State[] states, int[] histories) {
                    return ppo.act(states, histories, own);
                }

                @Override
                public void see(Slot slot) {
                    ppo.observe(slot);
                }
            });
            loss = ppo.learn(own);
        }
        return loss;
    }

    /** Single-user episodes. Each has a random backlog and waits until a random slot, so every state is visited. */
    private final class OneUser implements BatchedEnvironment {
        private final List<PricedUser> users;
        private final UniformRandomProvider random;
        private State[] states = {};
        private int[] starts = {};

        OneUser(List<PricedUser> users, UniformRandomProvider random) {
            this.users = users;
            this.random = random;
        }

        @Override
        public State[] reset(int lanes) {
            int slots = lone.problem.slots();
            starts = random.ints(lanes, 1, slots + 1).toArray();
            states = IntStream.range(0, lanes)
                    .mapToObj(lane -> {
                        PricedUser user = users.get(random.nextInt(users.size()));
                        UserProcess process = user.process();
                        starts[lane] = process.evolves() ? slots : starts[lane];
                        int most = (int) Math.min(
                                user.process().packets(), user.process().capacity(starts[lane]));
                        return lone.state(
                                user.process().index(),
                                slots,
                                process.evolves()
                                        ? process.anyState(slots, slots, random)
                                        : Math.min(most, 1 + random.nextInt(2 * most + 1)),
                                random.nextInt(user.contexts()),
                                SingleUserProblem.anyPriceScale(random),
                                1,
                                starts[lane] < slots);
                    })
                    .toArray(State[]::new);
            return states.clone();
        }

        @Override
        public Step[] step(int[] actions) {
            return IntStream.range(0, actions.length)
                    .mapToObj(lane -> step(lane, actions[lane]))
                    .toArray(Step[]::new);
        }

        private Step step(int lane, int action) {
            State state = states[lane];
            PricedUser user = users.get(lone.payload(state));
            int context = lone.context(state);
            int slotsLeft = state.slotsLeft();
            UserProcess process = user.process();
            int own = lone.processState(state);
            int service = slotsLeft > starts[lane]
                            || process.backlog(own) == 0
                            || random.nextDouble() < MarginalValues.BLOCKING_PROBABILITY
                    ? -1
                    : service(
                            user,
                            slotsLeft,
                            context,
                            lone.rates.get(action % lone.rates.size()),
                            GRADES[action / lone.rates.size()]);
            int backlog = service >= 0 && random.nextDouble() < user.successProbability(context, service)
                    ? process.afterDelivery(own, user.rate(service))
                    : own;
            states[lane] = lone.state(
                    user.process().index(),
                    slotsLeft - 1,
                    process.advance(backlog, slotsLeft - 1, process.drawArrival(backlog, slotsLeft - 1, random)),
                    user.next(context, random),
                    SingleUserProblem.priceScale(state),
                    1,
                    slotsLeft - 1 > starts[lane]);
            return new Step(
                    states[lane],
                    0,
                    service < 0 ? 0 : -lone.priceFactor(state) * user.price(slotsLeft, context, service),
                    new double[] {
                        costShares[process.index()]
                                * (process.cost(backlog, slotsLeft)
                                        + (slotsLeft == 1 ? process.terminalCost(backlog) : 0))
                    },
                    slotsLeft == 1,
                    false);
        }

        private static int service(PricedUser user, int slotsLeft, int context, int rate, double grade) {
            double usual = Double.POSITIVE_INFINITY;
            for (int service = 0; service < user.services(); service++) {
                usual = user.rate(service) == rate && user.successProbability(context, service) > 0.05
                        ? Math.min(
                                usual,
                                user.price(slotsLeft, context, service) / user.successProbability(context, service))
                        : usual;
            }
            int best = -1;
            double most = 0;
            for (int service = 0; Double.isFinite(usual) && service < user.services(); service++) {
                double gain = user.rate(service) != rate
                        ? 0
                        : user.successProbability(context, service) * grade * (usual + 0.01)
                                - user.price(slotsLeft, context, service);
                best = gain > most ? service : best;
                most = gain > most ? gain : most;
            }
            return best;
        }
    }

    @Override
    public MarginalValues marginalValues() {
        Function<List<Observation>, double[][]> critic = ppo.frozenCritic();
        List<UserProcess> processes = info.problem().processes();
        double[] shares = costShares;
        return places -> {
            DistinctObservations nexts = new DistinctObservations(0);
            places.forEach(place ->
                    lone.rates.forEach(rate -> forEachNext(place, rate, (next, probability) -> nexts.add(next))));
            double[][] values = critic.apply(nexts.list());
            return places.stream()
                    .<IntToDoubleFunction>map(place -> {
                        UserProcess process = processes.get(place.payload());
                        double price = place.outageCost();
                        IntToDoubleFunction after = rate -> {
                            int own = process.afterDelivery(place.backlog(), rate);
                            double[] value = {-price * process.cost(own, place.slotsLeft())};
                            forEachNext(place, rate, (next, probability) -> {
                                double[] ahead = values[nexts.add(next)];
                                value[0] += probability * (ahead[0] - price * ahead[1] / shares[place.payload()]);
                            });
                            return !process.evolves() && own == 0
                                    ? 0
                                    : !process.fits(own, place.slotsLeft() - 1) ? -price : Math.max(-price, value[0]);
                        };
                        return rate -> Math.max(0, after.applyAsDouble(rate) - after.applyAsDouble(0));
                    })
                    .toList();
        };
    }

    /** Visits what the critic sees in the slot after a delivery at this rate. There is nothing after the last slot. */
    private void forEachNext(MarginalValues.UserState place, int rate, ObjDoubleConsumer<Observation> visitor) {
        UserProcess process = info.problem().processes().get(place.payload());
        int left = place.slotsLeft() - 1;
        if (left > 0) {
            process.forEachNext(
                    process.afterDelivery(place.backlog(), rate),
                    left,
                    (next, probability) -> visitor.accept(
                            new Observation(
                                    lone.state(
                                            place.payload(), left, next, place.context(), place.priceScale(), 1, false),
                                    0),
                            probability));
        }
    }

    @Override
    public void save(DataOutput out) throws IOException {
        ppo.save(out);
        if (!info.problem().evolving().isEmpty()) {
            Binary.write(out, costShares);
        }
    }

    @Override
    public void restore(DataInput in) throws IOException {
        ppo.restore(in);
        costShares = info.problem().evolving().isEmpty() ? costShares : Binary.readDoubles(in);
    }

    @Override
    public void close() {
        ppo.close();
    }
}
