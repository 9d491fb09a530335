package org.nomarl.agents.internal.run;

import java.io.DataInput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.confirmation.Measured;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.dual.Collapse;
import org.nomarl.agents.internal.dual.RunResult;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.agents.internal.learner.RunListener;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.Mixture;

/** An online training run: the warm-up or exploration phase, then each extension. It can stop and resume anywhere. */
public final class OnlineRun {
    private final RunSetup setup;
    private final Checkpoints checkpoints;
    private final RunListener listener;

    /** The run's step count at the end of each extension. */
    private final List<Long> ends;

    private boolean riskSpent;

    public OnlineRun(Environment environment, RunConfig config, @Nullable RunFiles folder, RunListener listener) {
        this.listener = listener;
        setup = RunSetup.of(environment, config);
        checkpoints = new Checkpoints(folder);
        ends = folder == null ? List.of(setup.settings().budget(setup.problem())) : folder.ends();
    }

    /** Runs to the end. {@code fallback} is non-null if the environment has forced the run to be model-free. */
    public RunResult run(@Nullable Fallback fallback) {
        try {
            return run(checkpoints.load(setup).orElse(null), fallback == null ? 0 : fallback.steps(), fallback != null);
        } catch (IOException e) {
            throw checkpoints.damaged(e);
        }
    }

    private RunResult run(@Nullable Checkpoint saved, long stepsBefore, boolean forced) throws IOException {
        Knowledge knowledge = saved != null
                ? saved.knowledge()
                : Knowledge.open(
                        setup,
                        Budget.of(setup, Math.max(0, ends.get(0) - stepsBefore), true)
                                .opening());
        Extension extension = saved != null ? saved.extension() : Extension.first(stepsBefore);
        Binary.require(extension.number() < ends.size(), "it is of a longer run than run.json records");
        riskSpent = saved != null && saved.riskSpent();
        if (riskSpent && ends.size() > 1) {
            listener.warning(
                    "this run was begun by noma 0.1.0, which kept none of its risk for later extensions; over all of them, the probability of a wrong confirmation is up to a fifth above the stated one");
        }
        DataInput learned = null;
        for (Checkpoint from = saved; ; from = null) {
            try (ExtensionRun running =
                    new ExtensionRun(setup, knowledge, extension, ends.get(extension.number()), this)) {
                checkModelFree(running.learner(), forced);
                if (from != null) {
                    running.restore(from);
                } else if (learned != null) {
                    running.learner().restore(learned);
                }
                RunResult result = running.finish();
                if (extension.number() + 1 == ends.size()) {
                    Collapse.warning(setup.problem(), result).ifPresent(listener::warning);
                    return result;
                }
                learned = running.learner().canResume() ? Binary.replay(running.learner()::save) : null;
                extension = new Extension(
                        extension.number() + 1,
                        result.steps(),
                        result.multipliers(),
                        result.curve(),
                        Optional.of(result.verdict()).filter(Verdict::confirmed).map(Measured::of));
            }
        }
    }

    private void checkModelFree(Learner learner, boolean forced) {
        if (setup.regime().modelFree() && learner.needsAcks()) {
            if (!forced) {
                throw new InvalidInputException(
                        "this agent reads acknowledgements, so it cannot be model-free; make it a TransitionAgent");
            }
            listener.warning(
                    "this agent reads acknowledgements and never sees the reward, so it may do badly here; make it a TransitionAgent");
        }
    }

    /** Stores a checkpoint if one is due, and reports progress. */
    void checkpoint(ExtensionRun extension, boolean now) {
        if (now || checkpoints.isDue(setup.settings().checkpointSeconds())) {
            checkpoints.store(extension.learner(), extension.checkpoint(riskSpent));
        }
        listener.progress((double) extension.stepsPlayed() / ends.get(ends.size() - 1));
    }

    void curveIs(List<RoundRecord> curve) {
        checkpoints.storeCurve(setup.problem(), curve);
    }

    void roundEnded(List<RoundRecord> curve, Mixture greedy) {
        curveIs(curve);
        listener.round(curve.get(curve.size() - 1), greedy);
    }
}
