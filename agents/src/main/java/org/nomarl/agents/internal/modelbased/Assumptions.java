package org.nomarl.agents.internal.modelbased;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.env.Problem;
import org.nomarl.models.internal.play.Slot;

/** Tests the assumptions of model-based learning as slots arrive, and throws {@link Refuted} when one fails. */
public final class Assumptions {
    /** Says which assumption failed, and after how many environment steps. */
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

    /** Weaker correlations are tolerated, as binning continuous features induces a little on any channel. */
    private static final double LEAST_CORRELATION = 0.1;

    private final boolean testsAssumptions;
    private final boolean remembers;
    private final StateDependence dependence;
    private final Independence independence;
    private long steps;

    /** Takes {@code testsAssumptions} as false where the environment guarantees its rules and state-independent misses. */
    public Assumptions(Problem problem, boolean testsAssumptions, boolean remembers) {
        this.testsAssumptions = testsAssumptions;
        this.remembers = remembers;
        dependence = new StateDependence(problem, remembers);
        independence = new Independence(problem);
    }

    /** Adds the steps that were spent before counting began. */
    public void skip(long spent) {
        steps += spent;
    }

    public void see(Slot slot, AckCounts counts) {
        steps++;
        if (testsAssumptions) {
            dependence.add(slot).ifPresent(this::refute);
        }
        if (counts.hasFeatures() || counts.problem().subchannels() > 1) {
            independence.add(counts.contexts(), slot.state(), slot.history(), slot.action(), slot.acks());
        }
    }

    /**
     * Judges the evidence so far. A policy with memory chooses by the channel as well as by the state, which mimics a
     * dependence of misses on the state. For such a learner, that test is judged only after random actions.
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
