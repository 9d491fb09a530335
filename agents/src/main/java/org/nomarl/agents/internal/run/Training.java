package org.nomarl.agents.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.internal.offline.LogCounts;
import org.nomarl.agents.internal.offline.OfflineRun;
import org.nomarl.agents.internal.offline.OfflineSettings;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.models.Mixture;

/** One call of a trainer: it settles the level, runs, and keeps the folder and the warnings. */
public final class Training implements TrainingListener {
    private final Recipe recipe;
    private final @Nullable RunFiles files;
    private final TrainingListener listener;
    private final List<String> warnings = new ArrayList<>();
    private Plan plan;

    public Training(Recipe recipe, @Nullable RunFiles files, TrainingListener listener) {
        this.recipe = recipe;
        this.files = files;
        this.listener = listener;
        plan = recipe.asked();
    }

    public TrainingResult online(Environment environment) {
        if (recipe.algorithm().offline()) {
            throw new InvalidInputException(recipe.algorithm().name() + " trains from a log; give one with --data");
        }
        recipe.check(environment.problem());
        return held(() -> {
            Optional<Fallback> known = Optional.ofNullable(files)
                    .flatMap(RunFiles::fallback)
                    .or(() -> plan.blackBox()
                            ? Optional.empty()
                            : Fallback.declaredBy(environment, requireNonNull(plan.online())));
            known.ifPresent(this::lowerLevel);
            if (files != null) {
                files.begin(recipe.algorithm().name(), plan, known.orElse(null), environment.problem());
            }
            try {
                return run(environment, known.orElse(null));
            } catch (SharingEnded ended) {
                lowerLevel(ended.fallback());
                if (files != null) {
                    files.restart(recipe.algorithm().name(), plan, ended.fallback(), environment.problem());
                }
                return run(environment, ended.fallback());
            }
        });
    }

    private void lowerLevel(Fallback fallback) {
        warning(fallback.warning());
        plan = Plan.read(recipe, true);
    }

    private TrainingResult run(Environment environment, @Nullable Fallback fallback) {
        List<String> unused = recipe.unusedBy(plan);
        if (!unused.isEmpty()) {
            warning(String.join(", ", unused) + ": not used "
                    + (plan.blackBox() ? "by a black box" : "with shared experience; add --black-box"));
        }
        return OnlineRun.run(
                environment,
                plan,
                fallback,
                files == null ? List.of(requireNonNull(plan.online()).budget(environment.problem())) : files.ends(),
                new Checkpoints(files),
                this);
    }

    public TrainingResult offline(Problem problem, LogCounts log) {
        OfflineSettings coverage = Optional.ofNullable(plan.offline())
                .orElseThrow(() -> new InvalidInputException(
                        recipe.algorithm().name() + " plays its own episodes; to train from a log use fqi or cql"));
        recipe.check(problem.withFeatures(List.of()));
        log.checkFits(problem);
        log.findings().warnings().forEach(this::warning);
        return held(() -> {
            if (files != null) {
                files.begin(recipe.algorithm().name(), plan, null, problem);
            }
            return new OfflineRun(problem, log, plan::newAgent, plan.loop(), coverage, this).run();
        });
    }

    private TrainingResult held(Supplier<TrainingResult> work) {
        Supplier<TrainingResult> warned = () -> work.get().withWarnings(warnings);
        RunFiles folder = files;
        return folder == null
                ? warned.get()
                : folder.hold(() -> folder.finish(recipe.algorithm().name(), warned.get(), plan));
    }

    @Override
    public void progress(double share) {
        listener.progress(share);
    }

    @Override
    public void warning(String message) {
        if (!warnings.contains(message)) {
            warnings.add(message);
            listener.warning(message);
        }
    }

    @Override
    public void round(CurvePoint point, Mixture greedy) {
        listener.round(point, greedy);
    }
}
