package org.nomarl.experiments.internal.methods;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.Setting;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.env.Checks;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.SolveRequest;
import org.nomarl.models.Mixture;

/** One way to get a policy for a scenario: a solver, a baseline or a learner. */
public final class Method {
    public static final String OPTIMAL = SolveRequest.OPTIMAL;
    public static final String INDEPENDENT_PLAN = "independent-plan";
    public static final String UPPER_BOUND = "upper-bound";
    public static final String PRICED = SolveRequest.PRICED;
    public static final String FDMA = "fdma";
    public static final String FINE_POWER = "fine-power";
    public static final String NO_DROPPING = "no-dropping";
    public static final String SAFEST = "safest";
    public static final String NO_REPORTS = "no-reports";
    public static final String LINK_ADAPTATION = "link-adaptation";

    /** The slots of the uniformly random log that an offline learner gets, unless the steps are given. */
    public static final long LOGGED_SLOTS = 1_000_000;

    private final String name;
    private final Map<String, Node> settings;

    private Method(String name, Map<String, Node> settings) {
        this.name = name;
        this.settings = settings;
    }

    public static List<String> names() {
        return Stream.concat(Baselines.NAMES.stream(), Trainer.agents().stream())
                .toList();
    }

    /** A method with its default settings. */
    public static Method named(String name) {
        return new Method(Checks.oneOf("method", name, names()), Map.of());
    }

    public String name() {
        return name;
    }

    public boolean isLearner() {
        return Trainer.agents().contains(name);
    }

    /** Whether a baseline gives a policy for the scenario as it stands, and not only a score. */
    public boolean hasPolicy() {
        return !List.of("random", FDMA, FINE_POWER, Baselines.PROPORTIONAL_FAIR).contains(name);
    }

    /** The settings that it takes. For an offline learner, {@code steps} is the length of its log. */
    public List<String> settingNames() {
        if (!isLearner()) {
            return Baselines.UNRESTRICTED.contains(name) ? List.of() : List.of(LoopSettings.NO_DROPPING);
        }
        Trainer usual = Trainer.of(name, Settings.defaults());
        Stream<Trainer> levels = usual.isOffline()
                ? Stream.of(usual)
                : Stream.of(usual, Trainer.of(name, Settings.defaults().with("blackBox", true)));
        return Stream.concat(
                        Stream.of("steps"),
                        levels.flatMap(level -> level.settings().stream()).map(Setting::name))
                .filter(key -> !key.equals("seed"))
                .distinct()
                .toList();
    }

    /** Takes those of the settings that it knows, and refuses values that are out of range. */
    public Method with(Node offered) {
        Map<String, Node> merged = new TreeMap<>(settings);
        settingNames().forEach(key -> offered.find(key).ifPresent(value -> merged.put(key, value)));
        Method method = new Method(name, merged);
        if (isLearner() && method.trainer(1).isOffline()) {
            Checks.range("steps", (double) method.loggedSlots(), 1, 1e12);
        }
        // The best policy under a restriction is not the optimum, and must not carry its name.
        return method.forbidsDropping() && name.equals(OPTIMAL) ? named(NO_DROPPING) : method;
    }

    public boolean forbidsDropping() {
        return name.equals(NO_DROPPING)
                || Optional.ofNullable(settings.get(LoopSettings.NO_DROPPING))
                        .filter(Node::flag)
                        .isPresent();
    }

    /** The settings that differ from the defaults, as text. */
    public Map<String, String> settings() {
        Map<String, String> texts = new TreeMap<>();
        settings.forEach((key, value) -> texts.put(key, text(value)));
        return texts;
    }

    private static String text(Node value) {
        return value.isList() ? value.items().stream().map(Node::text).collect(Collectors.joining(",")) : value.text();
    }

    public Trainer trainer(long seed) {
        boolean offline = Trainer.of(name, Settings.defaults()).isOffline();
        Settings all = Settings.defaults().with("seed", seed);
        for (Map.Entry<String, Node> setting : settings.entrySet()) {
            if (!(offline && setting.getKey().equals("steps"))) {
                all = all.with(
                        setting.getKey(),
                        text(setting.getValue()),
                        setting.getValue().place());
            }
        }
        return Trainer.of(name, all);
    }

    private long loggedSlots() {
        return Optional.ofNullable(settings.get("steps")).map(Node::wholeNumber).orElse(LOGGED_SLOTS);
    }

    /** Gets the policy and scores it on the true channel, over this many episodes where that takes simulation. */
    public Outcome run(Scenario scenario, long seed, long episodes, TrainingListener listener) {
        if (!isLearner()) {
            return new Baseline(name, forbidsDropping(), scenario, seed, episodes).run();
        }
        TrainingResult training = train(scenario, seed, listener);
        return new Outcome(
                name,
                seed,
                Evaluator.evaluate(scenario, training.policy(), episodes, seed),
                training.policy(),
                training.perUser() ? "per user" : "",
                null,
                null,
                training);
    }

    /** The solver or baseline of this name, if there is one. */
    public static Optional<Method> baseline(String typed) {
        return Names.find(typed, Baselines.NAMES).map(Method::named);
    }

    /** A solver's or a baseline's policy; empty for random actions, which are no policy. */
    public Optional<Mixture> policy(Scenario scenario, long episodes, long seed) {
        return new Baseline(name, forbidsDropping(), scenario, seed, episodes).policy();
    }

    private TrainingResult train(Scenario scenario, long seed, TrainingListener listener) {
        Trainer trainer = trainer(seed);
        Problem problem = scenario.problem();
        trainer.check(problem);
        return trainer.isOffline()
                ? trainer.train(
                        problem, LogSummary.of(SimulatedLog.random(scenario, loggedSlots(), seed), problem), listener)
                : trainer.train(new NomaEnvironment(scenario), listener);
    }
}
