package org.nomarl.env;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.internal.UserProcess;

/**
 * The process of a reliable user with one message, which waits from the first slot and is due at the last. Its state is
 * its backlog: the packets still to deliver.
 *
 *
 * @param index its index among a state's backlogs
 * @param maxRate the most packets that one slot can carry to the user
 */
public record Payload(int index, int user, int packets, int maxRate) implements UserProcess {
    /** The backlog rule: b′ = max(0, b − delivered). */
    static int backlogAfter(int backlog, int delivered) {
        return Math.max(0, backlog - delivered);
    }

    /** An outage occurs unless the whole message arrives. */
    static double outage(int backlogAtDeadline) {
        return backlogAtDeadline > 0 ? 1 : 0;
    }

    @Override
    public int states() {
        return packets + 1;
    }

    @Override
    public int start() {
        return packets;
    }

    @Override
    public int afterDelivery(int backlog, int delivered) {
        return backlogAfter(backlog, delivered);
    }

    @Override
    public void deliver(int[] backlogs, int[] delivered) {
        for (int lane = 0; lane < backlogs.length; lane++) {
            backlogs[lane] = backlogAfter(backlogs[lane], delivered[lane]);
        }
    }

    @Override
    public double terminalCost(int backlog) {
        return outage(backlog);
    }

    @Override
    public int backlog(int state) {
        return state;
    }

    @Override
    public long capacity(int slots) {
        return UserProcess.super.capacity(slots);
    }

    @Override
    public long slack(int backlog, int slotsLeft) {
        return capacity(slotsLeft) - backlog;
    }

    @Override
    public boolean fits(int backlog, int slotsLeft) {
        return slack(backlog, slotsLeft) >= 0;
    }

    /** Whether packets wait, and can still be delivered in time. */
    public boolean isOpen(State state) {
        return state.isOpen(this);
    }

    @Override
    public int slotsNeeded(int backlog) {
        return UserProcess.super.slotsNeeded(backlog);
    }

    @Override
    public int lowestLive(int slotsLeft, int slots) {
        return (int) Math.min(highestLive(slotsLeft), Math.max(0, packets - capacity(slots - slotsLeft)));
    }

    @Override
    public int highestLive(int slotsLeft) {
        return (int) Math.min(packets, capacity(slotsLeft) + 1);
    }

    @Override
    public Payload withMaxRate(int rate) {
        return new Payload(index, user, packets, rate);
    }

    @Override
    public boolean evolves() {
        return false;
    }

    @Override
    public int advance(int backlog, int slotsLeft, int arrived) {
        return backlog;
    }

    @Override
    public double meanMessages() {
        return 1;
    }

    @Override
    public List<Waiting> waiting(int backlog, int slotsLeft) {
        return backlog == 0 ? List.of() : List.of(new Waiting(backlog, slotsLeft));
    }

    @Override
    public int stateShownAs(int slotsLeft, int backlog, int[] details) {
        return backlog >= 0 && backlog <= packets ? backlog : -1;
    }

    @Override
    public int anyState(int slotsLeft, int slots, UniformRandomProvider random) {
        return random.nextInt(lowestLive(slotsLeft, slots), highestLive(slotsLeft) + 1);
    }
}
