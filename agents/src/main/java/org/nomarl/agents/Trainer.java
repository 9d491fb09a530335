package org.nomarl.agents;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Names;
import org.nomarl.models.QTable;

/** An agent with its settings, ready to train. Immutable; each training makes a fresh agent. */
public final class Trainer {
    private static final List<String> ONLINE = List.of("q-learning", "dqn");
    private static final List<String> OFFLINE = List.of("fqi", "cql");
    private static final int ONLINE_ROUNDS = 120;
    private static final int OFFLINE_ROUNDS = 50;

    private final String name;
    private final Supplier<Agent> agents;
    private final LoopSettings loop;
    private final @Nullable OnlineSettings online;
    private final @Nullable OfflineSettings offline;
    private final List<Setting> settings;

    private Trainer(
            String name,
            Supplier<Agent> agents,
            LoopSettings loop,
            @Nullable OnlineSettings online,
            @Nullable OfflineSettings offline,
            List<Setting> settings) {
        this.name = name;
        this.agents = agents;
        this.loop = loop;
        this.online = online;
        this.offline = offline;
        this.settings = settings;
    }

    /** The names of the built-in agents. */
    public static List<String> agents() {
        return Stream.concat(ONLINE.stream(), OFFLINE.stream()).toList();
    }

    /** A built-in agent. An unknown name, a misspelt setting or a value out of range is refused. */
    public static Trainer of(String agent, Settings settings) {
        String name = Names.choose("agent", agent, agents());
        boolean fromLog = OFFLINE.contains(name);
        return build(
                name,
                fromLog,
                settings,
                reader -> name.equals("dqn") || name.equals("cql")
                        ? DqnSettings.read(reader, fromLog)::newAgent
                        : QLearningSettings.read(reader, fromLog)::newAgent);
    }

    /** An online agent of your own, under the name that its saved policies will carry. */
    public static Trainer of(String name, Supplier<Agent> agents, Settings settings) {
        return build(name, false, settings, reader -> agents);
    }

    private static Trainer build(
            String name, boolean fromLog, Settings settings, Function<SettingsReader, Supplier<Agent>> agents) {
        SettingsReader reader = new SettingsReader(settings);
        OnlineSettings online = fromLog ? null : OnlineSettings.read(reader);
        OfflineSettings offline = fromLog ? OfflineSettings.read(reader) : null;
        LoopSettings loop = LoopSettings.read(reader, fromLog ? OFFLINE_ROUNDS : ONLINE_ROUNDS, fromLog);
        return new Trainer(name, agents.apply(reader), loop, online, offline, reader.finish());
    }

    /** The same trainer with multiplier updaters of your own, one for each limit. They must be deterministic. */
    public Trainer withUpdater(Supplier<MultiplierUpdater> updaters) {
        return new Trainer(name, agents, loop.withUpdater(updaters), online, offline, settings);
    }

    public String name() {
        return name;
    }

    /** Whether it trains from a log, as opposed to an environment. */
    public boolean isOffline() {
        return offline != null;
    }

    /** Every setting, with the value in force. */
    public List<Setting> settings() {
        return settings;
    }

    /** Refuses a problem that is too large for this agent or does not suit its settings, before any work is done. */
    public void check(Problem problem) {
        if (isOffline() || name.equals("q-learning")) {
            QTable.checkFits(problem, 1, 1);
        }
        loop.initialMultipliers(problem);
        if (online != null && online.budget(problem) < problem.slots()) {
            throw new InvalidInputException(
                    "steps", "must be at least the " + problem.slots() + " slots of one episode");
        }
    }

    /** Trains without saving anything. */
    public TrainingResult train(Environment environment, TrainingListener listener) {
        return online(environment, null, listener).get();
    }

    public TrainingResult train(Environment environment, RunFolder folder, TrainingListener listener) {
        return folder.hold(name, loop.seed(), values(), online(environment, folder, listener));
    }

    /** Trains from a transmission log without saving anything. */
    public TrainingResult train(Problem problem, LogSummary log, TrainingListener listener) {
        return offline(problem, log, listener).get();
    }

    public TrainingResult train(Problem problem, LogSummary log, RunFolder folder, TrainingListener listener) {
        return folder.hold(name, loop.seed(), values(), offline(problem, log, listener));
    }

    private Supplier<TrainingResult> online(
            Environment environment, @Nullable RunFolder folder, TrainingListener listener) {
        OnlineSettings budget = Optional.ofNullable(online)
                .orElseThrow(() -> new InvalidInputException(name + " trains from a log; give one with --data"));
        check(environment.problem());
        return () -> {
            try (Agent agent = agents.get()) {
                return new OnlineRun(environment, agent, loop, budget, new Checkpoints(folder), listener).run();
            }
        };
    }

    private Supplier<TrainingResult> offline(Problem problem, LogSummary log, TrainingListener listener) {
        OfflineSettings coverage = Optional.ofNullable(offline)
                .orElseThrow(() -> new InvalidInputException(
                        name + " plays its own episodes; to train from a log use fqi or cql"));
        check(problem);
        log.checkFits(problem);
        log.correlationWarning().ifPresent(listener::warning);
        return new OfflineRun(problem, log, agents, loop, coverage, listener)::run;
    }

    private Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>();
        settings.forEach(setting -> values.put(setting.name(), setting.value()));
        return values;
    }
}
