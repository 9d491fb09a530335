package org.nomarl.env;

/**
 * What one reliable user must get by the deadline, and what the slots can still carry of it.
 *
 * @param index its place among a state's backlogs
 * @param maxRate the most packets that one slot can carry to the user
 */
public record Payload(int index, int user, int packets, int maxRate) {
    /** The most packets that so many slots can carry. */
    public long capacity(int slots) {
        return (long) maxRate * slots;
    }

    /** The packets that the slots left could carry beyond the backlog. */
    public long slack(int backlog, int slotsLeft) {
        return capacity(slotsLeft) - backlog;
    }

    public boolean fits(int backlog, int slotsLeft) {
        return slack(backlog, slotsLeft) >= 0;
    }

    /** Whether it is neither delivered nor lost. */
    public boolean isOpen(State state) {
        return state.backlog(index) > 0 && fits(state.backlog(index), state.slotsLeft());
    }

    /** The slots that a backlog takes if none fails. */
    public int slotsNeeded(int backlog) {
        return backlog == 0 ? 0 : (backlog - 1) / Math.max(1, maxRate) + 1;
    }

    /** The same payload where the highest rates are not on offer. */
    public Payload withMaxRate(int rate) {
        return new Payload(index, user, packets, rate);
    }
}
