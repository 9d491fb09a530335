package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Checks;
import org.nomarl.env.internal.Seeds;

/** Many episodes of one scenario stepped together, with nothing allocated per step. A lane is one of them. */
public final class EnvironmentBatch {
    private final Problem problem;
    private final int lanes;
    private final int[] payloads;
    private final Fading.Sampler[][] fading;
    private final double[][] thresholds;
    private final int[][] rates;
    private final int[][] backlog;
    private final int[] packets;
    private final long[] acks;
    private int slotsLeft;

    public EnvironmentBatch(Scenario scenario, int lanes, long seed) {
        this(scenario, new Receiver(scenario), lanes, seed);
    }

    EnvironmentBatch(Scenario scenario, Receiver receiver, int lanes, long seed) {
        Checks.positive("lanes", lanes);
        this.lanes = lanes;
        problem = scenario.problem();
        payloads = problem.payloads();
        ActionTable actions = problem.actions();
        int users = problem.users().size();
        UniformRandomProvider random = Seeds.stream(seed);
        fading = new Fading.Sampler[users][];
        thresholds = new double[users][actions.size()];
        rates = new int[users][actions.size()];
        for (int user = 0; user < users; user++) {
            Fading law = scenario.links().get(user).fading();
            // Without memory, one sampler can serve every lane.
            fading[user] = Stream.generate(() -> law.start(random))
                    .limit(law.hasMemory() ? lanes : 1)
                    .toArray(Fading.Sampler[]::new);
            Arrays.fill(thresholds[user], Double.POSITIVE_INFINITY);
        }

        for (int action = 0; action < actions.size(); action++) {
            for (int position = 0; position < actions.superposedUsers(); position++) {
                thresholds[actions.user(action, position)][action] = receiver.threshold(action, position);
                rates[actions.user(action, position)][action] = actions.rate(action, position);
            }
        }
        backlog = new int[payloads.length][lanes];
        packets = new int[lanes];
        acks = new long[lanes];
    }

    /** Begins a new episode in every lane. */
    public void reset() {
        slotsLeft = problem.slots();
        for (int limit = 0; limit < payloads.length; limit++) {
            Arrays.fill(backlog[limit], payloads[limit]);
        }
        for (Fading.Sampler[] samplers : fading) {
            for (Fading.Sampler sampler : samplers) {
                sampler.reset();
            }
        }
    }

    /** Plays one slot, with one action per lane. */
    public void step(int[] actions) {
        if (slotsLeft == 0) {
            throw new IllegalStateException("no episode is in progress; call reset first");
        }
        Arrays.fill(acks, 0);
        Arrays.fill(packets, 0);
        for (int user = 0; user < fading.length; user++) {
            int limit = problem.limitOfUser(user);
            serve(user, actions, limit < 0 ? packets : backlog[limit], limit < 0 ? 1 : -1);
        }
        slotsLeft--;
    }

    private void serve(int user, int[] actions, int[] counter, int direction) {
        Fading.Sampler[] samplers = fading[user];
        double[] threshold = thresholds[user];
        int[] rate = rates[user];
        int laneMask = samplers.length == 1 ? 0 : -1;
        for (int lane = 0; lane < lanes; lane++) {
            int action = actions[lane];
            // The sign bit stands in for a comparison, as decoding is a branch that cannot be predicted.
            long decoded = ~Double.doubleToRawLongBits(samplers[lane & laneMask].nextGain() - threshold[action]) >>> 63;
            acks[lane] |= decoded << user;
            int count = counter[lane] + direction * (int) decoded * rate[action];
            counter[lane] = count & ~(count >> 31);
        }
    }

    public int slotsLeft() {
        return slotsLeft;
    }

    public int backlog(int lane, int limit) {
        return backlog[limit][lane];
    }

    public State state(int lane) {
        int[] left = new int[backlog.length];
        Arrays.setAll(left, limit -> backlog[limit][lane]);
        return new State(slotsLeft, left);
    }

    /** The latest slot's acknowledgements, as bits by user. */
    public long acks(int lane) {
        return acks[lane];
    }

    /** The packets that throughput users got in the latest slot. */
    public int reward(int lane) {
        return packets[lane];
    }
}
