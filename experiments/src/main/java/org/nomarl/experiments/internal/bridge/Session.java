package org.nomarl.experiments.internal.bridge;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Confirmer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Checks;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.channel.internal.ScenarioSource;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.env.log.NpzLog;
import org.nomarl.env.log.TransmissionLog;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.experiments.internal.Answer;
import org.nomarl.experiments.internal.FeatureDraws;
import org.nomarl.experiments.internal.Saving;
import org.nomarl.experiments.internal.Scoring;
import org.nomarl.experiments.internal.SolveRequest;
import org.nomarl.experiments.internal.StoredPolicies;
import org.nomarl.experiments.internal.UserMatching;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.experiments.internal.methods.Baseline;
import org.nomarl.experiments.internal.methods.Baselines;
import org.nomarl.experiments.internal.methods.Rivals;
import org.nomarl.experiments.internal.study.ScenarioEdits;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.Dropping;
import org.nomarl.models.internal.FeatureMapping;
import org.nomarl.solver.Transfer;

/** One scenario, with every operation that the Python package offers on it. */
public final class Session {
    private static final int SAMPLED_EPISODES = 4096;
    private static final double MOST_TABULATED = 5e6;

    /** The slots played to test whether a policy is stochastic. In a confirmation, {@code PROBED_SHARE} caps them. */
    private static final long PROBED_SLOTS = 1 << 16;

    private static final double PROBED_SHARE = 0.05;

    private final List<String> warnings = new ArrayList<>();
    private final ScenarioSource source;
    private final Scenario scenario;
    private final Problem problem;

    /** Opens an example by name, or a file relative to Python's working folder. */
    public Session(String given, String folder) {
        this(ScenarioSource.locate(given, Path.of(folder)));
    }

    /** Opens a JSON document. Files that it names are looked for in {@code folder}. */
    public Session(String name, String document, String folder) {
        this(new ScenarioSource(name, Documents.parse(name, document), Path.of(folder)));
    }

    private Session(ScenarioSource source) {
        this.source = source;
        scenario = Scenarios.read(source, warnings::add);
        problem = scenario.problem();
    }

    /** A scenario that a comparison or a study has made. */
    Session(Scenario scenario) {
        source = new ScenarioSource(scenario.name(), Documents.parse(scenario.name(), scenario.toJson()), Path.of(""));
        this.scenario = scenario;
        problem = scenario.problem();
    }

    /** The scenario's document with these changes, which have the keys of a study's {@code vary}. */
    public String edited(String changes) {
        Node all = Documents.parse("changes", changes);
        Node document = source.document();
        for (String field : ScenarioEdits.inOrder(all)) {
            document = ScenarioEdits.set(document, field, all.get(field));
        }
        return new Json().putAll(document.plainFields()).toString();
    }

    /** The arguments from which another process makes the same session. */
    public String[] source() {
        return new String[] {
            source.name(),
            new Json().putAll(source.document().plainFields()).toString(),
            source.folder().toString()
        };
    }

    public Scenario scenario() {
        return scenario;
    }

    /** The observation space, action space and limits, as JSON. */
    public String describe() {
        return withWarnings(Spaces.of(problem), List.of());
    }

    /** The range that holds nearly all of each feature's values, as {@code [feature][low, high]}. */
    public double[][] usualRanges() {
        return IntStream.range(0, problem.features().size())
                .mapToObj(feature -> {
                    double[] drawn = FeatureDraws.sorted(scenario, feature, SAMPLED_EPISODES);
                    Feature shown = problem.features().get(feature);
                    return shown.isDiscrete()
                            ? new double[] {shown.lowest(), shown.highest()}
                            : new double[] {drawn[2], drawn[drawn.length - 3]};
                })
                .toArray(double[][]::new);
    }

    public String actions() {
        return new Json()
                .put(
                        "actions",
                        IntStream.range(0, problem.actionCount())
                                .mapToObj(problem.actions()::get)
                                .map(action -> new Json()
                                        .put("order", action.orderText())
                                        .put("powers", action.powers())
                                        .put("rates", action.rates()))
                                .toList())
                .toString();
    }

    public String solve(
            @Nullable String method,
            @Nullable String order,
            boolean oma,
            boolean noDropping,
            @Nullable String out,
            double effort,
            long seed) {
        SolveRequest request = new SolveRequest(
                SolveRequest.methodFor(scenario, method),
                order,
                oma,
                noDropping,
                SolveRequest.STEP_SIZE,
                SolveRequest.TOLERANCE,
                SolveRequest.ITERATIONS,
                effort,
                seed);
        Answer answer = request.answer(scenario, request.filter(problem), (share, bound, value) -> {});
        if (out != null) {
            request.save(Path.of(out), answer.policy(), scenario);
        }
        Rivals.warning(scenario, answer, effort, seed).ifPresent(warnings::add);
        return withWarnings(answer.json().put("method", request.method()), answer.warnings());
    }

    private String withWarnings(Json json, List<String> more) {
        return json.put(
                        "warnings",
                        Stream.concat(warnings.stream(), more.stream())
                                .distinct()
                                .toList())
                .toString();
    }

    public Mixture load(String path) {
        return StoredPolicies.open(Path.of(path), scenario, warnings::add);
    }

    public static boolean isBaseline(String name) {
        return Baselines.find(name).isPresent();
    }

    /** The baseline's policy, tuned as in a comparison. */
    public Mixture baseline(String name, long seed) {
        UniformRandomProvider random = Seeds.stream(seed);
        return Baselines.find(name)
                .orElseThrow()
                .policy(scenario, Evaluator.usualEpisodes(problem), seed)
                .orElseGet(() -> Mixture.of(problem, new UniformPolicy(problem, random)));
    }

    /** The score of a baseline that has no policy for this scenario, or else null. */
    public @Nullable String scoreAlone(String name, long episodes, long seed, boolean measured) {
        Baseline baseline = Baselines.find(name).orElseThrow();
        if (baseline.hasPolicy()) {
            return null;
        }
        Evaluation evaluation = baseline.run(
                        scenario,
                        seed,
                        episodes == 0 ? Evaluator.usualEpisodes(problem) : episodes,
                        TrainingListener.silent())
                .evaluation();
        return withWarnings(Verdicts.json(evaluation, problem).putAll(share(evaluation, measured)), List.of());
    }

    private Json share(Evaluation evaluation, boolean measured) {
        return (measured ? Yardstick.of(scenario) : Yardstick.NONE)
                .json(evaluation.estimate(), evaluation.score().keepsLimits(problem));
    }

    public Mixture stochastic(ForeignDistribution.Probabilities probabilities, long seed) {
        return Mixture.of(problem, new ForeignDistribution(problem, probabilities, Seeds.stream(seed, 34)));
    }

    Mixture probed(Mixture policy) {
        return probed(policy, 1 + PROBED_SLOTS / problem.slots(), true);
    }

    public Mixture of(ForeignPolicy.Chooser chooser) {
        return Mixture.of(problem, new ForeignPolicy(problem, chooser, Draws.NONE));
    }

    /** Matches the users of a policy that was confirmed in another session to this session's users. */
    public Mixture adopt(Mixture policy, Session madeIn) {
        return UserMatching.fit(policy, madeIn.scenario.toJson(), scenario.toJson(), warnings::add);
    }

    /** Marks each foreign component of the policy with the {@link Draws} that it shows in {@code episodes} episodes. */
    private Mixture probed(Mixture policy, long episodes, boolean exhaustively) {
        return policy.map(policy.problem(), part -> {
            if (!(part instanceof ForeignPolicy function)
                    || function.isRandomized()
                    || !function.problem().features().equals(problem.features())) {
                return part;
            }
            ForeignPolicy marked = StochasticityCheck.classified(scenario, function, episodes, exhaustively);
            if (marked.draws() == Draws.FOR_EACH_CALL) {
                warnings.add(
                        "the policy shares one random draw among all the rows of a call, so it is called once for each row, which is slow; draw for each row");
            }
            return marked;
        });
    }

    /** Adapts the policy to this scenario's features. Throws if the policy needs a history. */
    public Mixture fitted(Mixture policy) {
        if (policy.history().slots() > 0) {
            throw new InvalidInputException(
                    "this policy remembers earlier slots, which observations do not hold; pass its path to evaluate");
        }
        return Transfer.to(scenario, policy);
    }

    public Mixture mix(Mixture[] parts, double[] weights) {
        Arrays.stream(weights).forEach(weight -> Checks.range("weight", weight, 0, 1));
        return Mixture.blend(Arrays.stream(parts).map(this::fitted).toList(), weights);
    }

    /** Scores the policy. {@code episodes} is 0 for the default; {@code measured} adds its share of the reference. */
    public String evaluate(Mixture policy, long episodes, long seed, boolean simulate, boolean measured) {
        policy.checkRules(problem);
        long scored = episodes == 0 ? Evaluator.usualEpisodes(problem) : episodes;
        // A draw that goes unnoticed in as many episodes as are simulated can touch about one of them.
        long probing = Math.min(simulate ? scored : Long.MAX_VALUE, 1 + PROBED_SLOTS / problem.slots());
        Scoring scoring = Scoring.of(scenario, probed(policy, probing, !simulate), scored, seed, simulate);
        return withWarnings(
                scoring.json(problem).putAll(share(scoring.evaluation(), measured)),
                Stream.of(
                                FeatureMapping.otherDelay(problem, policy).stream(),
                                scoring.places().warnings().stream(),
                                Dropping.warning(problem, scoring.evaluation().score()).stream())
                        .flatMap(some -> some)
                        .toList());
    }

    /**
     * Confirms a mixture by simulation, which is valid for stochastic policies too. If {@code bins} is positive, each
     * policy is first replaced by its table on that many intervals per continuous feature.
     */
    public TrainingResult confirm(
            Mixture[] policies, long steps, double confidence, boolean noDropping, long seed, int bins) {
        Checks.range("bins", bins, 0, SizeLimits.FEATURE_LEVELS);
        List<Mixture> fitted = Arrays.stream(policies).map(this::fitted).toList();
        long functions = fitted.stream()
                .flatMap(policy -> policy.components().stream())
                .filter(part -> part.policy() instanceof ForeignPolicy)
                .count();
        long probing = (long) Math.min(PROBED_SLOTS, PROBED_SHARE * steps / Math.max(1, functions)) / problem.slots();
        Problem binned = bins == 0 ? problem : binned(bins);
        List<Mixture> candidates = fitted.stream()
                .map(policy -> probed(policy, probing, true))
                .map(policy -> bins == 0 ? policy : policy.map(problem, part -> table(binned, part)))
                .toList();
        long probeSteps = functions * probing * problem.slots();
        TrainingResult played = Confirmer.confirm(
                new NomaEnvironment(scenario), candidates, steps - probeSteps, confidence, noDropping, seed);
        Dropping.warning(problem, played.estimate()).ifPresent(warnings::add);
        return new TrainingResult(
                played.confirmed(),
                played.policy().map(problem, this::snapshot),
                played.estimate(),
                played.outageBounds(),
                played.multipliers(),
                played.converged(),
                played.steps() + probeSteps,
                played.stepsNeeded(),
                played.confirmed()
                        ? ""
                        : played.advice() + ". Each call of confirm spends a new risk of "
                                + Numbers.percent(1 - confidence) + " of a wrong confirmation, and these add up",
                played.curve(),
                played.blackBox(),
                List.copyOf(warnings),
                played.logBasis());
    }

    /** Freezes a deterministic policy as a table if it is small enough, since a foreign one may go on learning. */
    private Policy snapshot(Policy policy) {
        return policy.isRandomized() || problem.observationCount() > MOST_TABULATED ? policy : table(problem, policy);
    }

    private Policy table(Problem shown, Policy policy) {
        return policy instanceof TablePolicy
                ? policy
                : TablePolicy.of(shown, History.none(), PossibleStates.onlyIn(problem, policy));
    }

    /** The problem with each continuous feature discretised to the midpoints of {@code bins} equal intervals. */
    private Problem binned(int bins) {
        double[][] ranges = usualRanges();
        return problem.withFeatures(IntStream.range(0, ranges.length)
                .mapToObj(at -> problem.features().get(at).isDiscrete()
                        ? problem.features().get(at)
                        : Feature.discrete(
                                problem.features().get(at).name(),
                                IntStream.range(0, bins)
                                        .mapToDouble(bin ->
                                                ranges[at][0] + (ranges[at][1] - ranges[at][0]) * (bin + 0.5) / bins)
                                        .toArray()))
                .toList());
    }

    public void save(Mixture policy, String path, long seed) {
        if (!problem.isFinite()
                && !policy.isRandomized()
                && policy.components().stream().anyMatch(part -> part.policy() instanceof ForeignPolicy)) {
            throw new InvalidInputException(
                    "a function of continuous observations cannot be saved; confirm with bins=N, which confirms its table on that grid instead");
        }
        Mixture saved = policy.map(
                policy.problem(), part -> part instanceof ForeignPolicy ? PossibleStates.onlyIn(problem, part) : part);
        Saving.policy(Path.of(path), saved, scenario, "python", Map.of(), seed);
    }

    public void collect(@Nullable Mixture policy, double epsilon, long steps, long seed, String archive) {
        NpzLog.write(
                Path.of(archive),
                problem,
                policy == null
                        ? SimulatedLog.random(scenario, steps, seed)
                        : new SimulatedLog(scenario, policy, epsilon, steps, seed),
                steps);
    }

    /** Converts a log of whole episodes to NumPy arrays, and returns the log's warnings as JSON. */
    public String convert(String log, String archive) {
        List<LoggedSlot> slots = new ArrayList<>();
        List<String> heard = new ArrayList<>();
        Problem shown = TransmissionLog.read(List.of(Path.of(log)), problem, unused -> slots::add, heard::add)
                .problem();
        for (int row = 0; row < slots.size(); row++) {
            if (slots.get(row).slot() != row % problem.slots() + 1) {
                throw new InvalidInputException(
                        log + ": row " + (row + 1) + " is out of turn; arrays need whole episodes, slot after slot");
            }
        }
        NpzLog.write(Path.of(archive), shown, slots, slots.size());
        return withWarnings(new Json(), heard);
    }
}
