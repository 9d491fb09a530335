package org.nomarl.agents.internal.modelbased;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.env.Problem;
import org.nomarl.models.internal.play.Slot;

/** Keeps what sharing assumes under test for as long as slots are shared, and throws {@link Refuted} when it fails. */
public final class Assumptions {
    /** An assumption has failed, after so many steps. */
    public static final class Refuted extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final long steps;

        Refuted(String reason, long steps) {
            super(reason);
            this.steps = steps;
        }

        public long steps() {
            return steps;
        }
    }

    /** Pooling continuous features, and choosing by them, ties users together a little on any channel. */
    private static final double LEAST_CORRELATION = 0.1;

    private final boolean testsRules;
    private final boolean remembers;
    private final StateDependence dependence;
    private final Independence independence;
    private long steps;

    /** The rules, and dependence on the state, need no test where the environment vouches for them. */
    public Assumptions(Problem problem, boolean testsRules, boolean remembers) {
        this.testsRules = testsRules;
        this.remembers = remembers;
        dependence = new StateDependence(problem, remembers);
        independence = new Independence(problem);
    }

    /** Notes steps that were spent before any was shared. */
    public void skip(long spent) {
        steps += spent;
    }

    public void see(Slot slot, AckCounts counts) {
        steps++;
        if (testsRules) {
            dependence.add(slot).ifPresent(this::refute);
        }
        if (counts.hasFeatures() || counts.problem().subchannels() > 1) {
            independence.add(counts.contexts(), slot.state(), slot.history(), slot.action(), slot.acks());
        }
    }

    /**
     * A policy that remembers chooses by the channel as well as by the state, so its slots would show a dependence on the
     * state that is not there. Only random actions can judge that for it.
     */
    public void judge(boolean actionsWereRandom) {
        if (actionsWereRandom || !remembers) {
            dependence.found().ifPresent(this::refute);
        }
        if (independence.isRefuted(LEAST_CORRELATION)) {
            refute("its users' acknowledgements are not independent, given what is shown");
        }
    }

    public void judgePooling(AckCounts counts) {
        Pooling.refutation(counts).ifPresent(this::refute);
    }

    private void refute(String reason) {
        throw new Refuted(reason, steps);
    }

    public void save(DataOutput out) throws IOException {
        out.writeLong(steps);
        dependence.save(out);
        independence.save(out);
    }

    public void restore(DataInput in) throws IOException {
        steps = in.readLong();
        dependence.restore(in);
        independence.restore(in);
    }
}
