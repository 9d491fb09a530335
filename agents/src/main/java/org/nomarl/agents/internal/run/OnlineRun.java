package org.nomarl.agents.internal.run;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.Mixture;

/** A training run on an environment: an opening, and then its legs. It can stop and resume anywhere. */
final class OnlineRun {
    final Environment environment;
    final Plan plan;
    final OnlineSettings settings;
    final TrainingListener listener;

    /** A run begun by 0.1.0 ends its first leg by that release's methods, as its stored measurements were planned by them. */
    final boolean firstRelease;

    final Level level;
    final SharingTrial trial;
    final Knowledge knowledge;
    private final Checkpoints checkpoints;

    /** The steps at which each leg ends. */
    private final List<Long> ends;

    static TrainingResult run(
            Environment environment,
            Plan plan,
            @Nullable Fallback fallback,
            List<Long> ends,
            Checkpoints checkpoints,
            TrainingListener listener) {
        Checkpoints.Saved saved = checkpoints.load().orElse(null);
        long stepsBefore = fallback == null ? 0 : fallback.steps();
        try {
            return new OnlineRun(environment, plan, stepsBefore, ends, checkpoints, saved, listener)
                    .finish(stepsBefore, saved, fallback != null);
        } catch (IOException e) {
            throw checkpoints.damaged(e);
        }
    }

    private OnlineRun(
            Environment environment,
            Plan plan,
            long stepsBefore,
            List<Long> ends,
            Checkpoints checkpoints,
            Checkpoints.@Nullable Saved saved,
            TrainingListener listener)
            throws IOException {
        this.environment = environment;
        this.plan = plan;
        this.ends = ends;
        this.checkpoints = checkpoints;
        this.listener = listener;
        Problem problem = environment.problem();
        settings = requireNonNull(plan.online());
        long seed = plan.loop().seed();
        firstRelease = saved != null && (saved.version() == 1 || saved.data().readBoolean());
        level = Level.of(environment, plan, settings, firstRelease);
        trial = new SharingTrial(problem, settings.memory() > 0, level.checks());
        if (saved != null && saved.version() > 1) {
            trial.restore(saved.data());
        }
        long opening = Budget.of(problem, settings, Math.max(0, ends.get(0) - stepsBefore), level, true)
                .opening();
        if (saved != null) {
            knowledge = Knowledge.read(saved, settings.binning(problem), level.blackBox());
        } else if (level.blackBox()) {
            knowledge = Knowledge.ofFirstLook(environment, opening, seed, settings.memory());
        } else {
            knowledge = problem.features().isEmpty()
                    ? Knowledge.ofSurvey(environment, opening, seed, settings, trial)
                    : Knowledge.ofCellSurvey(environment, opening, seed, settings, settings.binning(problem));
        }
    }

    private TrainingResult finish(long stepsBefore, Checkpoints.@Nullable Saved saved, boolean forced)
            throws IOException {
        Leg leg = saved == null || saved.version() == 1
                ? Leg.first(stepsBefore)
                : Leg.read(saved.data(), environment.problem(), knowledge.history(), plan.network());
        Binary.require(leg.number() < ends.size(), "it is of a longer run than run.json records");
        if (firstRelease && ends.size() > 1) {
            listener.warning(
                    "this run was begun by noma 0.1.0, which kept none of its risk for later looks; over all looks, the chance of a wrong confirmation is up to a fifth above the stated one");
        }
        byte[] learned = {};
        for (Checkpoints.Saved from = saved; ; from = null) {
            try (LegRun running = new LegRun(this, leg, ends.get(leg.number()))) {
                running.checkLevel(forced);
                if (from != null) {
                    running.restore(from.data());
                } else if (learned.length > 0) {
                    running.takeOver(learned);
                }
                TrainingResult result = running.finish();
                if (leg.number() + 1 == ends.size()) {
                    return result;
                }
                learned = running.learned();
                leg = new Leg(
                        leg.number() + 1, result.steps(), result.multipliers(), result.curve(), running.confirmed());
            }
        }
    }

    /** Stores the run if that is due, and reports how far it is. */
    void checkpoint(LegRun leg, boolean now) {
        if (now || checkpoints.isDue(settings.checkpointSeconds())) {
            checkpoints.store(leg.agent(), out -> {
                out.writeBoolean(firstRelease);
                trial.save(out);
                knowledge.save(out);
                leg.save(out);
            });
        }
        listener.progress((double) leg.stepsPlayed() / ends.get(ends.size() - 1));
    }

    void curveIs(List<CurvePoint> curve) {
        checkpoints.storeCurve(curve);
    }

    void roundEnded(List<CurvePoint> curve, Mixture greedy) {
        checkpoints.storeCurve(curve);
        listener.round(curve.get(curve.size() - 1), greedy);
    }
}
