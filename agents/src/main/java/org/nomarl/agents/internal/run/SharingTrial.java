package org.nomarl.agents.internal.run;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.agents.internal.experience.SharingCheck;
import org.nomarl.agents.internal.experience.Survey;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;

/** Keeps an environment that declares nothing under test for as long as its slots are shared. */
final class SharingTrial implements Survey.Witness {
    private final SharingCheck check;
    private final boolean remembers;
    private final boolean active;
    private long steps;

    SharingTrial(Problem problem, boolean remembers, boolean active) {
        this.remembers = remembers;
        this.active = active;
        check = new SharingCheck(problem, remembers);
    }

    @Override
    public void see(State state, int action, Step step) {
        if (active) {
            steps++;
            check.add(state, action, step).ifPresent(this::end);
        }
    }

    /** Throws {@link SharingEnded} if the slots so far refute sharing. */
    @Override
    public void judge() {
        check.dependence().ifPresent(this::end);
    }

    /**
     * A policy that remembers chooses by the channel as well as by the state, so its slots would show a dependence that is
     * not there. Only the survey's blind slots can judge for it.
     */
    void judgeAfterRound() {
        if (!remembers) {
            judge();
        }
    }

    private void end(String reason) {
        throw new SharingEnded(reason, steps);
    }

    void save(DataOutput out) throws IOException {
        out.writeLong(steps);
        check.save(out);
    }

    void restore(DataInput in) throws IOException {
        steps = in.readLong();
        check.restore(in);
    }
}
