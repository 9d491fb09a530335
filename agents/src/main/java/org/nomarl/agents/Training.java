package org.nomarl.agents;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.dual.Diverged;
import org.nomarl.agents.internal.dual.RunResult;
import org.nomarl.agents.internal.learner.Form;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.agents.internal.learner.RunListener;
import org.nomarl.agents.internal.modelbased.Assumptions;
import org.nomarl.agents.internal.offline.LogCounts;
import org.nomarl.agents.internal.offline.OfflineRun;
import org.nomarl.agents.internal.offline.OfflineSettings;
import org.nomarl.agents.internal.run.Fallback;
import org.nomarl.agents.internal.run.IdleSettings;
import org.nomarl.agents.internal.run.OnlineRun;
import org.nomarl.agents.internal.run.Recipe;
import org.nomarl.agents.internal.run.RunConfig;
import org.nomarl.agents.internal.run.RunFiles;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.Sharing;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;

/** One training call: chooses model-free or model-based, runs, writes the folder and builds the public result. */
final class Training implements RunListener {
    private final Recipe asked;
    private final @Nullable RunFiles files;
    private final TrainingListener listener;
    private final List<String> warnings = new ArrayList<>();
    private final Optional<Node> stored;
    private Recipe recipe;
    private RunConfig config;

    Training(Recipe asked, @Nullable RunFiles files, TrainingListener listener) {
        this.asked = asked;
        this.files = files;
        this.listener = listener;
        stored = Optional.ofNullable(files)
                .flatMap(folder -> folder.storedSettings(asked.algorithm().name()));
        recipe = stored.map(asked::over).orElse(asked);
        config = recipe.asked();
    }

    TrainingResult online(Environment environment) {
        if (recipe.algorithm().offline()) {
            throw new InvalidInputException(recipe.algorithm().name() + " trains from a log; give one with --data");
        }
        // A resumed run keeps the form that it began in.
        if (stored.flatMap(settings -> settings.find("form"))
                .map(form -> form.text().equals(Form.PER_USER))
                .orElse(true)) {
            recipe = recipe.fittingTable(environment);
        }
        recipe.check(environment.problem());
        config = recipe.asked().suiting(environment);
        return held(() -> {
            Optional<Fallback> known = Optional.ofNullable(files)
                    .flatMap(RunFiles::fallback)
                    .or(() -> config.modelFree()
                            ? Optional.empty()
                            : Fallback.declaredBy(environment, requireNonNull(config.online())));
            known.ifPresent(fallback -> fallBackToModelFree(fallback, environment));
            refuseIfNew(IdleSettings.ruledOut(config, environment.problem()));
            // A run that has fallen back to model-free learning, or still may, accepts the settings of both kinds.
            if (known.isEmpty() && (config.modelFree() || environment.sharing() == Sharing.VALID)) {
                refuseIfNew(IdleSettings.ofOtherLevel(asked, config));
            }
            if (files != null) {
                files.begin(config, known.orElse(null), environment.problem());
            }
            try {
                return run(environment, known.orElse(null));
            } catch (Assumptions.Refuted refuted) {
                Fallback fallback = new Fallback(String.valueOf(refuted.getMessage()), refuted.steps());
                fallBackToModelFree(fallback, environment);
                if (files != null) {
                    files.restart(config, fallback, environment.problem());
                }
                return run(environment, fallback);
            }
        });
    }

    /** Refuses ineffective settings in a new run only, because a resumed run must keep the settings it began with. */
    private void refuseIfNew(List<String> idle) {
        if (files == null || !files.isResuming()) {
            IdleSettings.refuse(idle);
        }
    }

    private void fallBackToModelFree(Fallback fallback, Environment environment) {
        warning(fallback.warning());
        config = RunConfig.read(recipe, true).suiting(environment);
    }

    private TrainingResult run(Environment environment, @Nullable Fallback fallback) {
        IdleSettings.ofOtherLevel(asked, config).forEach(this::warning);
        IdleSettings.unneeded(config, environment).forEach(this::warning);
        return warned(new OnlineRun(environment, config, files, this).run(fallback));
    }

    TrainingResult offline(Problem problem, LogCounts log) {
        OfflineSettings coverage = Optional.ofNullable(config.offline())
                .orElseThrow(() -> new InvalidInputException(
                        recipe.algorithm().name() + " plays its own episodes; to train from a log use fqi or cql"));
        recipe.check(problem.withFeatures(List.of()));
        refuseIfNew(IdleSettings.ruledOut(config, problem));
        log.checkFits(problem);
        log.findings().warnings().forEach(this::warning);
        IdleSettings.unneeded(config, log).forEach(this::warning);
        return held(() -> {
            if (files != null) {
                files.begin(config, null, problem);
            }
            OfflineRun.Result learned = new OfflineRun(
                            problem, log, config.factory()::make, config.network(), config.loop(), coverage, this)
                    .run();
            if (files != null) {
                files.writeCurve(problem, learned.run().curve());
            }
            return warned(learned.run()).fromLog(new LogBasis(log.assumption(), learned.slotsLacking()));
        });
    }

    private TrainingResult held(Supplier<TrainingResult> work) {
        RunFiles folder = files;
        try {
            return folder == null
                    ? work.get().withWarnings(warnings)
                    : folder.hold(() -> {
                        TrainingResult result = work.get().withWarnings(warnings);
                        folder.finish(config, result.policy(), result.blackBox(), result.toJson());
                        return result;
                    });
        } catch (Diverged e) {
            throw new DivergenceException(e.getMessage()
                    + (folder != null && Files.exists(folder.checkpoint())
                            ? ". The last good checkpoint is " + folder.checkpoint()
                            : ""));
        }
    }

    private TrainingResult warned(RunResult run) {
        Dropping.warning(run.verdict().policy().problem(), run.verdict().estimate())
                .ifPresent(this::warning);
        return result(run);
    }

    static TrainingResult result(RunResult run) {
        Verdict verdict = run.verdict();
        return new TrainingResult(
                verdict.confirmed(),
                verdict.policy(),
                verdict.estimate(),
                verdict.costBounds(),
                run.multipliers(),
                run.converged(),
                run.steps(),
                verdict.stepsNeeded(),
                verdict.advice(),
                run.curve().stream()
                        .map(round -> point(round, verdict.policy().problem()))
                        .toList(),
                run.modelFree(),
                List.of(),
                Optional.empty(),
                run.perUser());
    }

    private static CurvePoint point(RoundRecord round, Problem problem) {
        return new CurvePoint(
                round.steps(),
                Score.of(problem, round.estimate().objective(), round.estimate().costs()),
                round.multipliers(),
                round.loss(),
                round.searching());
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
    public void round(RoundRecord round, Mixture greedy) {
        listener.round(point(round, greedy.problem()), greedy);
    }
}
