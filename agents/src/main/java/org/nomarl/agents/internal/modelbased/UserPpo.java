package org.nomarl.agents.internal.modelbased;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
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

    /** Trains on {@code steps} simulated single-user slots over all rounds. */
    public UserPpo(LearnerInfo info, AckCounts counts, PpoSettings settings, long steps) {
        this.info = info;
        this.steps = steps;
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
        double multiplier = URGENCY
                * users.stream()
                        .mapToDouble(user -> user.outageCost(0))
                        .average()
                        .orElse(0);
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
                        int most = (int) Math.min(
                                user.process().packets(), user.process().capacity(starts[lane]));
                        return lone.state(
                                user.process().index(),
                                slots,
                                Math.min(most, 1 + random.nextInt(2 * most + 1)),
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
            int service = slotsLeft > starts[lane]
                            || state.backlog(0) == 0
                            || random.nextDouble() < MarginalValues.BLOCKING_PROBABILITY
                    ? -1
                    : service(
                            user,
                            slotsLeft,
                            context,
                            lone.rates.get(action % lone.rates.size()),
                            GRADES[action / lone.rates.size()]);
            int backlog = service >= 0 && random.nextDouble() < user.successProbability(context, service)
                    ? user.process().afterDelivery(state.backlog(0), user.rate(service))
                    : state.backlog(0);
            states[lane] = lone.state(
                    user.process().index(),
                    slotsLeft - 1,
                    backlog,
                    user.next(context, random),
                    SingleUserProblem.priceScale(state),
                    1,
                    slotsLeft - 1 > starts[lane]);
            return new Step(
                    states[lane],
                    0,
                    service < 0 ? 0 : -lone.priceFactor(state) * user.price(slotsLeft, context, service),
                    new double[] {slotsLeft == 1 ? user.process().terminalCost(backlog) : 0},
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
        return places -> {
            DistinctObservations nexts = new DistinctObservations(0);
            int[][] rows = places.stream()
                    .map(place -> lone.rates.stream()
                            .mapToInt(rate -> nexts.add(new Observation(
                                    lone.state(
                                            place.payload(),
                                            Math.max(1, place.slotsLeft() - 1),
                                            processes.get(place.payload()).afterDelivery(place.backlog(), rate),
                                            place.context(),
                                            place.priceScale(),
                                            1,
                                            false),
                                    0)))
                            .toArray())
                    .toArray(int[][]::new);
            double[][] values = critic.apply(nexts.list());
            return IntStream.range(0, rows.length)
                    .<IntToDoubleFunction>mapToObj(at -> {
                        MarginalValues.UserState place = places.get(at);
                        IntToDoubleFunction after = rate -> {
                            double[] own = values[rows[at][lone.rates.indexOf(rate)]];
                            UserProcess process = processes.get(place.payload());
                            int next = process.afterDelivery(place.backlog(), rate);
                            return next == 0
                                    ? 0
                                    : !process.fits(next, place.slotsLeft() - 1)
                                            ? -place.outageCost()
                                            : Math.max(-place.outageCost(), own[0] - place.outageCost() * own[1]);
                        };
                        return rate -> Math.max(0, after.applyAsDouble(rate) - after.applyAsDouble(0));
                    })
                    .toList();
        };
    }

    @Override
    public void save(DataOutput out) throws IOException {
        ppo.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        ppo.restore(in);
    }

    @Override
    public void close() {
        ppo.close();
    }
}
