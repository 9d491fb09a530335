package org.nomarl.env;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.UserProcess;

/**
 * The process of a reliable user whose messages keep arriving, each with a deadline of its own. Packets go to the
 * oldest message first, and a message stays until it is complete or overdue. Each lost message costs one over the
 * most messages that an episode can have.
 */
final class MessageQueue implements UserProcess {
    private final int index;
    private final int user;
    private final int slots;
    private final int maxRate;
    private final double weight;
    private final Traffic traffic;
    private final List<Integer> sizes;
    private final int[] distinctSizes;
    private final double meanMessages;
    private final int mostMessages;
    private final QueueStates queues;
    private final int mostPackets;
    private final int mostWaiting;

    /** {@code [packets][state]}, the state after a delivery. Only the user's own rates have a row. */
    private final int[] @Nullable [] delivered;

    MessageQueue(int index, int user, User demands, int slots) {
        this.index = index;
        this.user = user;
        this.slots = slots;
        maxRate = demands.maxRate();
        weight = demands.weight();
        traffic = demands.traffic() == null ? Traffic.periodic(slots) : demands.traffic();
        traffic.checkFits(slots);
        sizes = demands.sizes();
        distinctSizes = sizes.stream().mapToInt(size -> size).distinct().toArray();
        meanMessages = traffic.meanMessages(slots);
        mostMessages = traffic.mostMessages(slots);
        queues = new QueueStates(traffic, distinctSizes);
        mostPackets = NumberUtils.max(queues.backlog);
        mostWaiting = NumberUtils.max(queues.messageCount);
        delivered = new int[Math.min(maxRate, mostPackets) + 1][];
        for (int rate :
                ArrayUtils.add(demands.rates().stream().mapToInt(own -> own).toArray(), 0)) {
            int packets = Math.min(rate, mostPackets);
            delivered[packets] = IntStream.range(0, states())
                    .map(state -> afterDelivery(state, packets))
                    .toArray();
        }
    }

    @Override
    public int index() {
        return index;
    }

    @Override
    public int user() {
        return user;
    }

    @Override
    public int packets() {
        return mostPackets;
    }

    @Override
    public int maxRate() {
        return maxRate;
    }

    @Override
    public int states() {
        return queues.backlog.length;
    }

    @Override
    public int start() {
        return 0;
    }

    @Override
    public int afterDelivery(int state, int packets) {
        int useful = Math.min(packets, mostPackets);
        int[] row = useful < delivered.length ? delivered[useful] : null;
        if (row != null) {
            return row[state];
        }
        int after = state;
        for (int left = Math.min(useful, backlog(state)); left > 0; left--) {
            after = queues.lessOnePacket[after];
        }
        return after;
    }

    /** The slots since the latest opportunity, which is 0 in a slot that begins with one. */
    private int phase(int slotsLeft) {
        return Math.floorMod(slots - slotsLeft - traffic.offset(), traffic.period());
    }

    /** Whether a message's deadline can fall at the end of this slot. */
    private boolean endsDeadline(int slotsLeft) {
        return phase(slotsLeft) == (traffic.deadline() - 1) % traffic.period();
    }

    private boolean isOpportunity(int slotsLeft) {
        return phase(slotsLeft) == 0 && slots - slotsLeft >= traffic.offset() && slotsLeft >= traffic.deadline();
    }

    @Override
    public List<Integer> sizes() {
        return sizes;
    }

    @Override
    public double arrivalProbability(int after, int slotsLeft) {
        return isOpportunity(slotsLeft) && queues.get(after).blocked() == 0 ? traffic.probability() : 0;
    }

    @Override
    public int advance(int after, int slotsLeft, int arrived) {
        return arrived > 0
                ? queues.withArrival[Arrays.binarySearch(distinctSizes, arrived)][after]
                : phase(slotsLeft) == 0
                        ? queues.withoutArrival[after]
                        : endsDeadline(slotsLeft + 1) ? queues.afterExpiry[after] : after;
    }

    @Override
    public void advance(int[] states, int slotsLeft, UniformRandomProvider random) {
        if (isOpportunity(slotsLeft)) {
            for (int lane = 0; lane < states.length; lane++) {
                int state = states[lane];
                // One uniform number decides both whether a message arrives and its size. A blocked one is ignored.
                double draw = random.nextDouble() / traffic.probability();
                states[lane] = draw < 1
                        ? advance(state, slotsLeft, sizes.get((int) (draw * sizes.size())))
                        : queues.withoutArrival[state];
            }
        } else if (phase(slotsLeft) == 0 || endsDeadline(slotsLeft + 1)) {
            int[] moves = phase(slotsLeft) == 0 ? queues.withoutArrival : queues.afterExpiry;
            for (int lane = 0; lane < states.length; lane++) {
                states[lane] = moves[states[lane]];
            }
        }
    }

    @Override
    public int arrived(int state, int slotsLeft) {
        List<QueueStates.Message> messages = queues.get(state).messages();
        QueueStates.Message newest = messages.isEmpty() ? null : messages.get(messages.size() - 1);
        return newest != null && newest.waited() == 0 && phase(slotsLeft) == 0 ? newest.packets() : 0;
    }

    @Override
    public double cost(int after, int slotsLeft) {
        return queues.afterExpiry[after] != after && endsDeadline(slotsLeft) ? 1.0 / mostMessages : 0;
    }

    @Override
    public double reward(int state, int after) {
        return weight * (queues.messageCount[state] - queues.messageCount[after]);
    }

    @Override
    public double valuePerCost() {
        return mostMessages / meanMessages;
    }

    @Override
    public double rewardAtNoCost() {
        return weight * meanMessages;
    }

    @Override
    public double penalty() {
        return weight * mostMessages;
    }

    @Override
    public double meanMessages() {
        return meanMessages;
    }

    @Override
    public int deadline(int episodeSlots) {
        return traffic.deadline();
    }

    @Override
    public int backlog(int state) {
        return queues.backlog[state];
    }

    /** The slots in which the message can still be served, counting this one. */
    private int due(QueueStates.Message message, int slotsLeft) {
        return traffic.deadline() - message.waited() * traffic.period() - phase(slotsLeft);
    }

    @Override
    public List<Waiting> waiting(int state, int slotsLeft) {
        return queues.get(state).messages().stream()
                .map(message -> new Waiting(message.packets(), due(message, slotsLeft)))
                .toList();
    }

    @Override
    public long slack(int state, int slotsLeft) {
        long least = capacity(traffic.deadline());
        int ahead = 0;
        for (QueueStates.Message message : queues.get(state).messages()) {
            ahead += message.packets();
            least = Math.min(least, capacity(due(message, slotsLeft)) - ahead);
        }
        return least;
    }

    @Override
    public int highestLive(int slotsLeft) {
        return states() - 1;
    }

    /** Plays the slots that can still matter, with random arrivals and a random share of deliveries. */
    @Override
    public int anyState(int slotsLeft, int episodeSlots, UniformRandomProvider random) {
        double served = random.nextDouble();
        int state = 0;
        for (int left = Math.min(slots, slotsLeft + Math.max(traffic.deadline(), traffic.minGap()));
                left >= slotsLeft;
                left--) {
            int after = random.nextDouble() < served ? afterDelivery(state, random.nextInt(maxRate + 1)) : state;
            state = advance(after, left, drawArrival(after, left, random));
        }
        return state;
    }

    private boolean showsNext() {
        return mostMessages > 1 ? traffic.period() > 1 || traffic.minGap() > 1 : traffic.blocked() > 0;
    }

    /** The oldest message's time left, each later one's packets and time left, and the time to the next opportunity. */
    @Override
    public List<Detail> details() {
        String number = "_" + (user + 1);
        List<Detail> details = new ArrayList<>(List.of(new Detail("due" + number, traffic.deadline())));
        for (int place = 2; place <= mostWaiting; place++) {
            details.add(new Detail("packets" + number + "_" + place, Collections.max(sizes)));
            details.add(new Detail("due" + number + "_" + place, traffic.deadline()));
        }
        if (showsNext()) {
            details.add(new Detail(
                    "next" + number, Math.max(traffic.offset(), traffic.period() * (1 + traffic.blocked()))));
        }
        return details;
    }

    @Override
    public int[] details(int state, int slotsLeft) {
        QueueStates.Queue queue = queues.get(state);
        int[] details = new int[2 * mostWaiting - (showsNext() ? 0 : 1)];
        for (int place = 0; place < queue.messages().size(); place++) {
            details[Math.max(0, 2 * place - 1)] = queue.messages().get(place).packets();
            details[2 * place] = due(queue.messages().get(place), slotsLeft);
        }
        if (showsNext()) {
            details[details.length - 1] = Math.max(
                    traffic.offset() - (slots - slotsLeft),
                    traffic.period() * (1 + queue.blocked()) - phase(slotsLeft));
        }
        return details;
    }

    @Override
    public boolean needsDetails() {
        return traffic.deadline() > traffic.period() || traffic.blocked() > 0;
    }

    @Override
    public int stateShownAs(int slotsLeft, int backlog, int[] details) {
        if (details.length == 0) {
            return queues.find(
                    new QueueStates.Queue(backlog == 0 ? List.of() : List.of(new QueueStates.Message(0, backlog)), 0));
        }
        List<QueueStates.Message> messages = new ArrayList<>();
        int ofOldest = backlog;
        for (int place = mostWaiting - 1; place >= 0; place--) {
            int packets = place == 0 ? ofOldest : details[2 * place - 1];
            ofOldest -= packets;
            if (packets > 0) {
                messages.add(
                        0,
                        new QueueStates.Message((traffic.deadline() - details[2 * place]) / traffic.period(), packets));
            }
        }
        boolean begun = slots - slotsLeft >= traffic.offset();
        int state = queues.find(new QueueStates.Queue(
                messages, showsNext() && begun ? (details[details.length - 1] - 1) / traffic.period() : 0));
        return state >= 0 && backlog(state) == backlog && Arrays.equals(details(state, slotsLeft), details)
                ? state
                : -1;
    }
}
