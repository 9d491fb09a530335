package org.nomarl.models.internal.decomposed;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.internal.choice.BatchedMatching;
import org.nomarl.models.internal.choice.TransmissionCatalog;
import org.nomarl.models.internal.choice.TransmissionTable;

/** The greedy policy of a {@link DecomposedQ}: the matching of users to subchannels whose advantages add up to most. */
public final class GreedyMatching implements JointPolicy {
    /** Throughput users with a minimum tie at the best multipliers. Values that vary by this share let them take turns. */
    private static final double JITTER = 0.1;

    /** A signal whose gate is under this in every context is never worth its power. */
    private static final float SHUT = 0.02f;

    /** Just below 0, so that silence wins a tie. */
    private static final float NEEDLESS = -1e-4f;

    /** From this many offers times states, a second core pays for waking it. The result is the same. */
    private static final long PARALLEL_WORK = 200_000;

    private final DecomposedQ q;
    private final Layout layout;
    private final Problem problem;
    private final TransmissionCatalog catalog;

    /**
     * Without features, an offer holds its own gates, as the weights between two services of each rate: one that is worth
     * 0, and one that is worth m. That saves a service for each kind of signal, of which an uplink has thousands.
     */
    private final boolean gatesInOffers;

    private final int widest;

    /** With features, the kind of signal that each service is: {@code [user][service]}. */
    private final int[][] kinds;

    private final double[] perPacket;
    private final float needless;
    private final long lanesForTwoCores;

    /** Leaves out the transmissions that others beat at the present gates. Later changes to the values still show. */
    public GreedyMatching(DecomposedQ q) {
        this.q = q;
        layout = q.layout();
        problem = layout.problem();
        needless = (float) (NEEDLESS * layout.rewardScale());
        int users = problem.users().size();
        perPacket = IntStream.range(0, users).mapToDouble(q::perPacket).toArray();
        List<List<Signal[]>> kept =
                layout.groups().stream().map(this::undominated).toList();
        widest = IntStream.range(0, users).map(layout::width).max().orElseThrow();
        gatesInOffers = problem.features().isEmpty();
        int[][] serviceOfKind = IntStream.range(0, users)
                .mapToObj(user -> new int[layout.kinds(user)])
                .toArray(int[][]::new);
        List<List<Signal>> offered =
                Stream.<List<Signal>>generate(ArrayList::new).limit(users).toList();
        for (List<Signal[]> offers : kept) {
            for (Signal[] signals : offers) {
                for (Signal signal : signals) {
                    if (!gatesInOffers && serviceOfKind[signal.user()][layout.kind(signal)] == 0) {
                        offered.get(signal.user()).add(signal);
                        serviceOfKind[signal.user()][layout.kind(signal)] =
                                offered.get(signal.user()).size();
                    }
                }
            }
        }
        kinds = offered.stream()
                .map(own -> own.stream().mapToInt(layout::kind).toArray())
                .toArray(int[][]::new);
        int[] first = new int[users + 1];
        Arrays.setAll(
                first,
                user -> user == 0
                        ? 0
                        : first[user - 1] + (gatesInOffers ? 2 * layout.width(user - 1) : kinds[user - 1].length));
        ToIntFunction<Signal> service = signal -> first[signal.user()]
                + (gatesInOffers ? 2 * layout.column(signal) : serviceOfKind[signal.user()][layout.kind(signal)] - 1);
        catalog = new TransmissionCatalog(
                problem,
                IntStream.range(0, kept.size())
                        .filter(at -> !kept.get(at).isEmpty())
                        .mapToObj(at -> new TransmissionCatalog.UserGroup(
                                layout.groups().get(at).served(),
                                layout.groups().get(at).users(),
                                new TransmissionTable[] {table(kept.get(at), service)}))
                        .toList(),
                first,
                new int[users]);
        lanesForTwoCores = Math.max(BatchedMatching.MOST_LANES / 2, PARALLEL_WORK / (1 + catalog.size()));
    }

    /** A random transmission to these users, among those that no other beats; -1 if there is none. */
    public int anyOffer(long users, UniformRandomProvider random) {
        for (TransmissionCatalog.UserGroup group : catalog.groups()) {
            if (group.served() == users) {
                return group.tables()[0].numbers()[random.nextInt(group.tables()[0].size())];
            }
        }
        return -1;
    }

    public DecomposedQ q() {
        return q;
    }

    private List<Signal[]> undominated(Layout.Group group) {
        List<Signal[]> all = new ArrayList<>();
        for (List<Signal[]> alike : group.byRates()) {
            List<Signal[]> kept = new ArrayList<>();
            for (Signal[] offer : alike) {
                boolean beaten = isShut(offer);
                for (int at = 0; at < kept.size() && !beaten; at++) {
                    beaten = covers(kept.get(at), offer);
                }
                if (!beaten) {
                    kept.removeIf(other -> covers(offer, other));
                    kept.add(offer);
                }
            }
            all.addAll(kept);
        }
        return all;
    }

    private boolean isShut(Signal[] offer) {
        for (Signal signal : offer) {
            float widest = 0;
            for (int context = 0; context < layout.contexts().count(signal.user()); context++) {
                widest = Math.max(widest, gate(signal, context));
            }
            if (widest < SHUT) {
                return true;
            }
        }
        return false;
    }

    private boolean covers(Signal[] first, Signal[] second) {
        for (int at = 0; at < first.length; at++) {
            for (int context = 0; context < layout.contexts().count(first[at].user()); context++) {
                if (gate(first[at], context) < gate(second[at], context)) {
                    return false;
                }
            }
        }
        return !problem.band().limitsEnergy() || power(first) <= power(second);
    }

    private float gate(Signal signal, int context) {
        return q.gates()[signal.user()][layout.gate(signal, context)];
    }

    private static float power(Signal[] signals) {
        float power = 0;
        for (Signal signal : signals) {
            power += (float) signal.power();
        }
        return power;
    }

    private TransmissionTable table(List<Signal[]> offers, ToIntFunction<Signal> service) {
        int width = offers.get(0).length;
        TransmissionTable table = new TransmissionTable(
                new int[offers.size()],
                new float[offers.size()],
                new int[offers.size() * width],
                new float[gatesInOffers ? offers.size() * width : 0]);
        for (int offer = 0; offer < offers.size(); offer++) {
            table.numbers()[offer] =
                    problem.transmissionOf(offers.get(offer)[0]).number();
            table.powers()[offer] = power(offers.get(offer));
            for (int at = 0; at < width; at++) {
                table.services()[offer * width + at] = service.applyAsInt(offers.get(offer)[at]);
                if (gatesInOffers) {
                    table.shares()[offer * width + at] = gate(offers.get(offer)[at], 0);
                }
            }
        }
        return table;
    }

    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        return choose(states, new long[states.length], null, null);
    }

    /**
     * The greedy action in each state, among those that serve no user in the bit mask {@code barred[state]}.
     *
     * @param stateValues if given, {@code [state][process]} receives V_k(s): the user's W, plus what it adds to the best
     *     matching. That is the part of max Q(s, a) that depends on this user's state. No user is barred from that maximum.
     * @param bids if given, {@code [state][process][column]} takes the place of the waiting users' m in the matching. V_k(s) is then the value of what the user gets, less what it displaces at those bids. */
    public JointAction[] choose(
            State[] states, long[] barred, float @Nullable [][] stateValues, float @Nullable [][][] bids) {
        JointAction[] actions = new JointAction[states.length];
        int pieces = states.length >= lanesForTwoCores ? 2 : 1;
        IntStream all = IntStream.range(0, pieces);
        (pieces > 1 ? all.parallel() : all).forEach(piece -> {
            int from = states.length * piece / pieces;
            int to = states.length * (piece + 1) / pieces;
            int batches = (to - from - 1) / BatchedMatching.MOST_LANES + 1;
            int lanes = (to - from + batches - 1) / batches;
            BatchedMatching matchings = BatchedMatching.quick(catalog, q.powerPrice(), lanes);
            for (int first = from; first < to; first += lanes) {
                int count = Math.min(lanes, to - first);
                for (int at = first; at < first + count; at++) {
                    setAdvantages(states[at], bids == null ? null : bids[at], matchings.values, at - first);
                }
                matchings.evaluate();
                for (int at = first; at < first + count; at++) {
                    matchings.match(at - first);
                    if (stateValues != null) {
                        setValues(states[at], matchings, stateValues[at]);
                        if (bids != null) {
                            replaceBids(states[at], bids[at], action(matchings, at - first), stateValues[at]);
                        }
                    }
                    matchings.bar(barred[at]);
                    actions[at] = action(matchings, at - first);
                }
            }
        });
        return actions;
    }

    private void setValues(State state, BatchedMatching matchings, float[] stateValues) {
        float[] contributions = new float[kinds.length];
        matchings.marginalContributions(contributions);
        for (UserProcess process : problem.processes()) {
            stateValues[process.index()] = q.waiting(process, state) + contributions[process.user()];
        }
    }

    /** The action of the latest matching. A single subchannel cannot be idle, so it then sends the least. */
    private JointAction action(BatchedMatching matchings, int lane) {
        IntArrayList sent = new IntArrayList(problem.subchannels());
        matchings.offers(lane, (table, offer, users) -> sent.add(table.numbers()[offer]));
        return sent.isEmpty() && problem.subchannels() == 1
                ? problem.action(layout.silence())
                : problem.jointAction(sent.toArray());
    }

    /** Each served user's contribution holds its bid. This puts the signal's m in the bid's place. */
    private void replaceBids(State state, float[][] bids, JointAction action, float[] stateValues) {
        for (Signal signal : action.signals()) {
            if (signal.isReliable() && bids[signal.payload()] != null) {
                UserProcess process = problem.processes().get(signal.payload());
                int column = layout.column(signal);
                float value =
                        q.values()[process.index()][layout.row(process, state) * layout.width(signal.user()) + column];
                stateValues[process.index()] += gate(signal, layout.contexts().of(state, signal.user()))
                        * (value - bids[process.index()][column]);
            }
        }
    }

    private void setAdvantages(State state, float @Nullable [][] bids, float[][] advantages, int lane) {
        long hash = state.hashCode();
        float[] values = new float[widest];
        for (int user = 0; user < kinds.length; user++) {
            int first = catalog.firstService()[user];
            int context = state.featureCount() == 0 ? 0 : layout.contexts().of(state, user);
            setValuesByRate(state, user, context, bids, hash, values);
            for (int column = 1; gatesInOffers && column < layout.width(user); column++) {
                advantages[first + 2 * column][lane] = needless;
                advantages[first + 2 * column + 1][lane] = needless + values[column];
            }
            for (int service = 0; service < kinds[user].length; service++) {
                int kind = kinds[user][service];
                advantages[first + service][lane] = needless
                        + q.gates()[user][context * layout.kinds(user) + kind] * values[layout.column(user, kind)];
            }
        }
    }

    /** Fills in the user's m, or its bid, by column. It is 0 for a user with nothing to receive. */
    private void setValuesByRate(
            State state, int user, int context, float @Nullable [][] bids, long hash, float[] values) {
        int index = problem.processOfUser(user);
        int width = layout.width(user);
        if (index < 0) {
            double jitter =
                    problem.users().get(user).minThroughput() > 0 ? JITTER * (Seeds.derive(hash, user) / 0x1p64) : 0;
            for (int column = 1; column < width; column++) {
                values[column] = (float) (perPacket[user] * (1 + jitter)) * layout.rate(user, column);
            }
            return;
        }
        UserProcess process = problem.processes().get(index);
        if (process.backlog(state.of(process)) == 0) {
            Arrays.fill(values, 0);
        } else if (bids != null) {
            System.arraycopy(bids[index], 0, values, 0, width);
        } else {
            System.arraycopy(
                    q.values()[index],
                    layout.row(process, state.slotsLeft(), state.of(process), context) * width,
                    values,
                    0,
                    width);
        }
    }
}
