package org.nomarl.agents.internal.run;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.learner.WarmUp;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.agents.internal.modelbased.Assumptions;
import org.nomarl.agents.internal.modelbased.ExplorationPhase;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.internal.play.Episodes;

/** The results of a run's warm-up and exploration phase, and its counts, which stay empty in a model-free run. */
record Knowledge(int[] actions, Scales scales, AckCounts counts, Assumptions assumptions) {
    private static final int LANES = 256;

    History history() {
        return counts.history();
    }

    /** Plays the warm-up if the run is model-free or has features, then the exploration phase if it is model-based. */
    static Knowledge open(RunSetup run, long episodes) {
        Problem problem = run.problem();
        long seed = run.config().loop().seed();
        long warmingUp = run.regime().modelFree()
                ? episodes
                : problem.features().isEmpty()
                        ? 0
                        : Math.min(episodes / 4, 1 + Budget.MOST_WARM_UP_STEPS / problem.slots());
        WarmUp warmUp = new WarmUp(problem, seed);
        episodes(run, Streams.WARM_UP).play(warmingUp, warmUp);
        Scales scales = warmUp.scales();
        int[] all = IntStream.range(0, problem.actionCount()).toArray();
        if (run.regime().modelFree()) {
            return empty(run, all, WarmUp.grades(problem), scales);
        }
        Assumptions assumptions = assumptions(run);
        assumptions.skip(warmingUp * problem.slots());
        AckCounts explored = run.settings().binning(problem).counts(scales, History.none());
        ExplorationPhase exploration =
                new ExplorationPhase(explored, assumptions, Seeds.stream(seed, Streams.EXPLORATION));
        int[] actions = exploration.run(
                episodes(run, Streams.EXPLORATION),
                episodes - warmingUp,
                run.settings().survey() && !run.settings().isPerUser(problem));
        assumptions.judgePooling(explored);
        return new Knowledge(
                actions,
                new Scales(Scales.ofRules(problem, actions).rewardUnit(), scales.samples()),
                AckCounts.merged(
                        List.of(explored),
                        History.of(
                                problem,
                                run.settings().memory(),
                                run.settings().memory() == 0 ? new int[0] : exploration.grades())),
                assumptions);
    }

    private static Episodes episodes(RunSetup run, long stream) {
        return new Episodes(
                run.environment(),
                History.none(),
                LANES,
                Seeds.derive(run.config().loop().seed(), stream, Streams.CHANNEL));
    }

    private static Assumptions assumptions(RunSetup run) {
        return new Assumptions(
                run.problem(), run.regime().testsAssumptions(), run.settings().memory() > 0);
    }

    static Knowledge empty(RunSetup run, int[] actions, int[] grades, Scales scales) {
        Problem problem = run.problem();
        int memory = run.settings().memory();
        return new Knowledge(
                actions,
                scales,
                run.regime().modelFree()
                        ? AckCounts.withoutFeatures(problem, History.inferred(problem, memory, grades))
                        : run.settings().binning(problem).counts(scales, History.of(problem, memory, grades)),
                assumptions(run));
    }

    void write(DataOutput out) throws IOException {
        Binary.write(out, actions);
        Binary.write(out, history().grades());
        scales.write(out);
        counts.save(out);
        assumptions.save(out);
    }

    static Knowledge read(DataInput in, RunSetup run) throws IOException {
        Knowledge knowledge = empty(run, Binary.readInts(in), Binary.readInts(in), Scales.read(in));
        knowledge.counts.restore(in);
        knowledge.assumptions.restore(in);
        return knowledge;
    }
}
