package org.nomarl.experiments.internal.comparison;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.internal.Level;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.Parallel;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.Dropping;
import org.nomarl.solver.UpperBound;

/** Runs each baseline once and each learner for every seed, and keeps the folder's findings up to date. */
public final class Comparison {
    private static final long NANOS_BETWEEN_SAVES = 2_000_000_000L;

    private record Run(int index, Method method, long seed) {}

    public record Failure(String method, long seed, String cause) {}

    private final List<Failure> failures = new CopyOnWriteArrayList<>();
    private final Scenario scenario;
    private final long episodes;
    private final Path folder;
    private final TrainingListener listener;
    private final List<Run> runs = new ArrayList<>();
    private final long firstSeed;
    private final int trainings;
    private final double[] shares;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private final Gathering gathering;
    private long lastSave = System.nanoTime() - NANOS_BETWEEN_SAVES;

    public Comparison(
            Scenario scenario,
            List<Method> baselines,
            List<Method> learners,
            List<Long> seeds,
            long episodes,
            Path folder,
            TrainingListener listener) {
        this.scenario = scenario;
        this.episodes = episodes;
        this.folder = folder;
        this.listener = listener;
        firstSeed = seeds.get(0);
        baselines.forEach(method -> runs.add(new Run(runs.size(), method, firstSeed)));
        learners.forEach(method -> seeds.forEach(seed -> runs.add(new Run(runs.size(), method, seed))));
        trainings = learners.size() * seeds.size();
        shares = new double[runs.size()];
        // Without a built-in baseline these are a user's own runs, which join a comparison that has its bound already.
        gathering = new Gathering(
                scenario,
                episodes,
                runs.size(),
                baselines.stream().noneMatch(method -> Method.isBuiltIn(method.name()))
                        || baselines.stream().anyMatch(method -> method.name().equals(Method.PRICED)));
    }

    public Findings run(int threads, boolean tensorboard) {
        save();
        Parallel.map(longestFirst(), threads, run -> {
            try {
                run(
                        run,
                        tensorboard && run.method().isLearner()
                                ? Optional.of(new EventFile(
                                        folder.resolve(EventFile.FOLDER)
                                                .resolve(run.method().name() + "-" + run.seed()),
                                        scenario.problem(),
                                        true))
                                : Optional.empty());
            } catch (InvalidInputException e) {
                gathering.drop(run.index());
                failures.add(new Failure(run.method().name(), run.seed(), String.valueOf(e.getMessage())));
                warn("carrying on without " + run.method().name() + ": " + e.getMessage());
            }
            save();
            return run;
        });
        Findings findings = gathering.findings(true);
        findings.dropping().ifPresent(this::warn);
        return findings;
    }

    /** The reference runs first, so that an interim report has shares. Learners are next, as they take longest. */
    private List<Run> longestFirst() {
        return runs.stream()
                .sorted(Comparator.comparingInt(
                        run -> run.index() == 0 ? 0 : run.method().isLearner() ? 1 : 2))
                .toList();
    }

    public List<Failure> failures() {
        return List.copyOf(failures);
    }

    public Optional<UpperBound> bound() {
        return gathering.bound();
    }

    private void run(Run run, Optional<EventFile> events) {
        Snapshots snapshots = new Snapshots(scenario);
        String level = run.method().level();
        Outcome outcome = run.method().run(scenario, run.seed(), episodes, new TrainingListener() {
            @Override
            public void progress(double share) {
                synchronized (shares) {
                    shares[run.index()] = share;
                    listener.progress(StatUtils.sum(shares) / trainings);
                }
            }

            @Override
            public void warning(String message) {
                // The comparison warns of dropping once, for all its methods together.
                if (!message.startsWith(Dropping.WARNING)) {
                    warn(message);
                }
            }

            @Override
            public void round(CurvePoint point, Mixture greedy) {
                Optional<Entry.Snapshot> snapshot = snapshots.add(point, greedy);
                events.ifPresent(file -> file.add(point, snapshot.map(Entry.Snapshot::score)));
                gathering.put(
                        run.index(),
                        Entry.underWay(
                                run.method().name(), run.seed(), snapshots.learning(level, false, point.steps())));
                save();
            }
        });
        Optional<TrainingResult> training = Optional.ofNullable(outcome.training());
        training.filter(unused -> outcome.level().equals(Level.USER_DEFINED))
                .ifPresent(result -> snapshots.addPlayed(result.curve()));
        training.ifPresent(result -> events.ifPresent(file -> file.addIfOffline(result)));
        gathering
                .finish(
                        run.index(),
                        outcome,
                        training.map(result -> snapshots.learning(outcome.level(), result.confirmed(), result.steps())),
                        run.seed() == firstSeed)
                .forEach(this::warn);
    }

    private void warn(String message) {
        if (warned.add(message)) {
            listener.warning(message);
        }
    }

    private synchronized void save() {
        if (System.nanoTime() - lastSave >= NANOS_BETWEEN_SAVES) {
            FindingsFile.write(folder, gathering.findings(false));
            lastSave = System.nanoTime();
        }
    }
}
