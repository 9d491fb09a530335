package org.nomarl.models.internal.play;

import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;

/** Counts the messages whose deadline passes without one transmission to their user, in a batch of episodes. */
final class UnservedMessages {
    private final Problem problem;
    private final Tally tally;

    /** {@code [lane * users + user]}, the slots left at the user's latest transmission, or 0 before the first. */
    private final int[] latest;

    UnservedMessages(Problem problem, int lanes, Tally tally) {
        this.problem = problem;
        this.tally = tally;
        latest = new int[lanes * problem.users().size()];
    }

    void see(int lane, State state, JointAction action) {
        int first = lane * problem.users().size();
        int slotsLeft = state.slotsLeft();
        for (long rest = action.served(); rest != 0; rest &= rest - 1) {
            latest[first + Long.numberOfTrailingZeros(rest)] = slotsLeft;
        }
        for (int at = 0; (slotsLeft == 1 || problem.hasTraffic()) && at < problem.limitCount(); at++) {
            UserProcess process = problem.processes().get(at);
            int own = state.of(process);
            int sent = latest[first + process.user()];
            // Nothing was sent in this slot either, so the state is also the afterstate.
            if (own != 0
                    && (sent == 0 || sent - slotsLeft >= process.deadline(problem.slots()))
                    && process.cost(own, slotsLeft) + (slotsLeft == 1 ? process.terminalCost(own) : 0) > 0) {
                tally.addUnserved(process);
            }
        }
    }
}
