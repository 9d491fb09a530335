package org.nomarl.agents.internal.experience;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.Transition;
import org.nomarl.env.ActionTable;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.PolicyGraph;
import org.nomarl.models.internal.cells.CellFlow;
import org.nomarl.models.internal.cells.CellModel;
import org.nomarl.models.internal.cells.UserGrid;

/**
 * Shared experience where features are shown. A slot is shared only between states that put its user in the same
 * place, as each feature is declared to bear on one user.
 */
public final class CellExperience implements SharedExperience {
    /** Ranked from the worst next place, the chances at which one band of moves ends and the next begins. */
    private static final double[] BAND_ENDS = {0.06, 0.3};

    private static final int MOST_LOGGED_MOVES = 12_000;

    private final Problem problem;
    private final UserGrid cells;
    private final AckCounts pooled;
    private final List<UserCounts> users;
    private final FeatureTrails trails;
    private final int[][] bandOfMove;
    private final double[] starts;
    private final List<Transition> loggedMoves = new ArrayList<>();

    public CellExperience(UserGrid cells, AckCounts pooled, boolean estimates) {
        this.cells = cells;
        this.pooled = pooled;
        problem = cells.problem();
        users = IntStream.range(0, problem.users().size())
                .mapToObj(user -> new UserCounts(cells.kindCount(user), cells.places(user), cells.memories()))
                .toList();
        trails = new FeatureTrails(problem);
        bandOfMove = new int[users.size()][0];
        starts = new double[estimates ? (int) cells.grid().size() : 0];
    }

    public UserGrid cells() {
        return cells;
    }

    @Override
    public void see(int lane, State state, int history, int action, Step step, int nextHistory) {
        pooled.add(history, action, step.acks());
        trails.add(lane, state, step.state());
        count(state, history, action, step.acks(), state.slotsLeft() == problem.slots() ? 1 : 0);
        move(state, action, step.acks(), step.state(), true);
    }

    /** Counts a logged slot. What is shown is as likely in any slot as in the first, so each is a share of a start. */
    public void countSlot(State state, int action, long acks) {
        count(state, 0, action, acks, 1.0 / problem.slots());
    }

    /** Counts what followed a logged slot; its acknowledgements only if they are {@code trusted}. */
    public void countMove(State state, int action, long acks, State next, boolean trusted) {
        move(state, action, acks, next, trusted);
        if (trusted && loggedMoves.size() < MOST_LOGGED_MOVES) {
            loggedMoves.add(new Transition(0, state, 0, action, 0, state.costs(), acks, next, 0));
        }
    }

    /** Some of a log's slots, with the features before and after them. */
    public List<Transition> loggedMoves() {
        return loggedMoves;
    }

    private void count(State state, int history, int action, long acks, double start) {
        if (starts.length > 0 && start > 0) {
            starts[cells.grid().cell(state)] += start;
        }
        for (int position = 0; position < problem.actions().superposedUsers(); position++) {
            int user = problem.actions().user(action, position);
            int kind = cells.kind(action, position);
            if (kind > 0) {
                users.get(user).byPlace.add(kind, cells.place(state, user), (acks >>> user & 1) == 0);
                if (cells.memories() > 1) {
                    users.get(user).byCell.add(kind, cells.cell(state, history, user), (acks >>> user & 1) == 0);
                }
            }
        }
    }

    private void move(State state, int action, long acks, State after, boolean heard) {
        for (int user = 0; user < users.size(); user++) {
            int place = cells.place(state, user);
            int next = cells.place(after, user);
            users.get(user).moves[place][next]++;
            for (int position = 0; heard && position < problem.actions().superposedUsers(); position++) {
                if (problem.actions().user(action, position) == user && cells.kind(action, position) > 0) {
                    users.get(user).addMove(cells.kind(action, position), place, next, (acks >>> user & 1) == 0);
                }
            }
        }
    }

    /** The parts of a log together, settled. */
    public static CellExperience merged(List<CellExperience> parts, AckCounts pooled) {
        CellExperience all = new CellExperience(parts.get(0).cells, pooled, true);
        for (CellExperience part : parts) {
            IntStream.range(0, all.users.size())
                    .forEach(user -> all.users.get(user).addAll(part.users.get(user)));
            Arrays.setAll(all.starts, cell -> all.starts[cell] + part.starts[cell]);
            all.loggedMoves.addAll(part.loggedMoves);
        }
        all.settle();
        return all;
    }

    public void settleAs(CellExperience other) {
        System.arraycopy(other.bandOfMove, 0, bandOfMove, 0, bandOfMove.length);
    }

    @Override
    public AckCounts counts() {
        return pooled;
    }

    /** Decides, once and for all, whose reports come late, and into which bands those users' moves fall. */
    public void settle() {
        for (int user = 0; user < users.size(); user++) {
            UserCounts counts = users.get(user);
            if (counts.isReportedLate()) {
                double[] missShares = IntStream.range(0, counts.places)
                        .mapToDouble(counts::missShareOnArriving)
                        .toArray();
                List<Integer> worstFirst = IntStream.range(0, counts.places)
                        .boxed()
                        .sorted(Comparator.comparingDouble(place -> -missShares[place]))
                        .toList();
                bandOfMove[user] = Arrays.stream(counts.moves)
                        .flatMapToInt(row -> Arrays.stream(bands(row, worstFirst)))
                        .toArray();
            }
        }
    }

    private static int[] bands(double[] moves, List<Integer> worstFirst) {
        int[] bands = new int[moves.length];
        double total = Math.max(1, StatUtils.sum(moves));
        double passed = 0;
        for (int next : worstFirst) {
            double middle = (passed + moves[next] / 2) / total;
            bands[next] =
                    (int) Arrays.stream(BAND_ENDS).filter(end -> middle > end).count();
            passed += moves[next];
        }
        return bands;
    }

    public int bands(int user) {
        return bandOfMove[user].length == 0 ? 1 : BAND_ENDS.length + 1;
    }

    public int band(int user, int place, int next) {
        return bandOfMove[user].length == 0 ? 0 : bandOfMove[user][place * users.get(user).places + next];
    }

    public List<UserRates> rates(Weighting weighting) {
        return IntStream.range(0, users.size())
                .mapToObj(user -> new UserRates(cells, user, users.get(user), bands(user) > 1, weighting))
                .toList();
    }

    public CellModel model(Weighting weighting) {
        double[] weights = Arrays.stream(starts).map(weighting::weight).toArray();
        double total = Double.MIN_NORMAL + StatUtils.sum(weights);
        return new CellModel(
                problem,
                rates(weighting).stream().map(UserRates::chain).toList(),
                cells.kinds(),
                own -> weights.length == 0
                        ? 0
                        : weights[cells.grid().cell(problem.initialState().withFeatures(cells.shown(own)))] / total);
    }

    @Override
    public Function<Policy, Score> estimator(boolean thorough) {
        CellFlow flow = flow(Weighting.PLAIN);
        return policy -> flow.score(policy, (state, action, probability) -> {});
    }

    /** Scores policies under one weighting of the counts. */
    public CellFlow flow(Weighting weighting) {
        CellModel model = model(weighting);
        return new CellFlow(model, History.none(), joint -> cells.shown(model.cells(joint)));
    }

    @Override
    public void visit(Policy policy, PolicyGraph.Visitor visitor) {
        flow(Weighting.PLAIN).score(policy, visitor);
    }

    @Override
    public Policy drawnPlan(int[] actions, double[] multipliers, UniformRandomProvider random) {
        return cells.plan(model(Weighting.drawn(Weighting.PRIOR, random)), actions, multipliers)
                .policy();
    }

    @Override
    public Optional<BatchedEnvironment> replay(UniformRandomProvider random) {
        List<UserRates> rates = rates(Weighting.PLAIN);
        ActionTable actions = problem.actions();
        Map<Integer, float[]> trailOfLane = new HashMap<>();
        return trails.isEmpty()
                ? Optional.empty()
                : Optional.of(new ReplayedEpisodes(cells.history()) {
                    @Override
                    State first(int lane) {
                        float[] trail = trails.draw(random);
                        trailOfLane.put(lane, trail);
                        return trails.showing(problem.initialState(), trail);
                    }

                    @Override
                    Step play(int lane, State state, int remembered, int action) {
                        State ahead =
                                trails.showing(new State(state.slotsLeft() - 1), requireNonNull(trailOfLane.get(lane)));
                        long acks = 0;
                        for (int position = 0; position < actions.superposedUsers(); position++) {
                            int user = actions.user(action, position);
                            acks |= random.nextDouble()
                                            < rates.get(user)
                                                    .miss(
                                                            cells.kind(action, position),
                                                            cells.cell(state, remembered, user),
                                                            cells.place(ahead, user))
                                    ? 0
                                    : 1L << user;
                        }
                        return Step.of(problem, state, action, acks).withFeatures(ahead.features());
                    }
                });
    }

    @Override
    public void save(DataOutput out) throws IOException {
        for (int user = 0; user < users.size(); user++) {
            users.get(user).save(out);
            Binary.write(out, bandOfMove[user]);
        }
        trails.save(out);
        Binary.write(out, starts);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        for (int user = 0; user < users.size(); user++) {
            users.get(user).restore(in);
            bandOfMove[user] = Binary.readInts(in);
        }
        trails.restore(in);
        System.arraycopy(Binary.readDoubles(in), 0, starts, 0, starts.length);
    }
}
