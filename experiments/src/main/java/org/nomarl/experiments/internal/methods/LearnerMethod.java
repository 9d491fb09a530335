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
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.env.Checks;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.experiments.internal.Level;
import org.nomarl.experiments.internal.Outcome;

/** A built-in agent as a method. An offline agent learns from a log of {@code steps} uniformly random slots. */
record LearnerMethod(String name, Map<String, Node> given) implements Method {
    private static final String STEPS = "steps";
    private static final long USUAL_LOGGED_SLOTS = 1_000_000;

    @Override
    public boolean isLearner() {
        return true;
    }

    @Override
    public String level() {
        return Level.of(trainer(1));
    }

    @Override
    public List<String> settingNames() {
        Trainer usual = Trainer.of(name, Settings.defaults());
        Stream<Trainer> levels = usual.isOffline()
                ? Stream.of(usual)
                : Stream.of(usual, Trainer.of(name, Settings.defaults().with(SettingsReader.MODEL_FREE, true)));
        return Stream.concat(
                        usual.isOffline() ? Stream.of(STEPS) : Stream.of(STEPS, SettingsReader.MODEL_FREE_ALIAS),
                        levels.flatMap(level -> level.settings().stream()).map(Setting::name))
                .filter(key -> !key.equals("seed"))
                .distinct()
                .toList();
    }

    @Override
    public Method with(Node offered) {
        Map<String, Node> merged = new TreeMap<>(given);
        settingNames().forEach(key -> offered.find(key).ifPresent(value -> merged.put(key, value)));
        LearnerMethod method = new LearnerMethod(name, merged);
        if (method.trainer(1).isOffline()) {
            Checks.range(STEPS, (double) method.loggedSlots(), 1, 1e12);
        }
        return method;
    }

    @Override
    public Map<String, String> settings() {
        Map<String, String> texts = new TreeMap<>();
        given.forEach((key, value) -> texts.put(key, text(value)));
        return texts;
    }

    private static String text(Node value) {
        return value.isList() ? value.items().stream().map(Node::text).collect(Collectors.joining(",")) : value.text();
    }

    @Override
    public String fingerprint(long seed) {
        return settings() + "\n" + trainer(seed).settings();
    }

    @Override
    public void check(Problem problem) {
        if (StateSpace.fits(problem) && problem.features().isEmpty()) {
            trainer(1).check(problem);
        }
    }

    @Override
    public Optional<String> note() {
        return Optional.of(Level.PLANNING_NOTE).filter(note -> Level.plansUnderTheNameOfQLearning(trainer(1)));
    }

    private Trainer trainer(long seed) {
        boolean offline = Trainer.of(name, Settings.defaults()).isOffline();
        Settings all = Settings.defaults().with("seed", seed);
        for (Map.Entry<String, Node> setting : given.entrySet()) {
            if (!(offline && setting.getKey().equals(STEPS))) {
                all = all.with(
                        setting.getKey(),
                        text(setting.getValue()),
                        setting.getValue().place());
            }
        }
        return Trainer.of(name, all);
    }

    private long loggedSlots() {
        return Optional.ofNullable(given.get(STEPS)).map(Node::wholeNumber).orElse(USUAL_LOGGED_SLOTS);
    }

    @Override
    public Outcome run(Scenario scenario, long seed, long episodes, TrainingListener listener) {
        Trainer trainer = trainer(seed);
        Problem problem = scenario.problem();
        trainer.check(problem);
        TrainingResult training = trainer.isOffline()
                ? trainer.train(
                        problem, LogSummary.of(SimulatedLog.random(scenario, loggedSlots(), seed), problem), listener)
                : trainer.train(new NomaEnvironment(scenario), listener);
        return new Outcome(
                name,
                seed,
                Evaluator.evaluate(scenario, training.policy(), episodes, seed),
                training.policy(),
                training.perUser() ? "per user" : "",
                null,
                null,
                training,
                Level.of(trainer, training));
    }
}
