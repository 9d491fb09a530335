package org.nomarl.experiments.internal.study;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.nomarl.env.Checks;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.channel.internal.DataFiles;
import org.nomarl.env.channel.internal.ScenarioSource;
import org.nomarl.env.internal.Build;
import org.nomarl.env.internal.Digests;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.methods.GivenPolicy;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.PricedSolver;

/** Reads a study file, and checks every scenario and setting in it before any job runs. */
public final class StudyFile {
    private static final int VERSION = 1;
    private static final String BUNDLED = "many-users";
    private static final int MOST_ROWS = 100_000;

    /** A method with one choice of settings. */
    private record Variant(Method method, Node chosen, String label) {}

    private final Node root;
    private final Path folder;
    private final ScenarioSource source;
    private final Axes fields;
    private final Axes settings;
    private final List<Long> seeds;
    private final Map<String, double[]> traces = new HashMap<>();
    private final DataFiles dataFiles;
    private final List<Study.Row> rows = new ArrayList<>();

    /** For each combination of the varied fields' values, a digest of the first scenario that it produced. */
    private final Map<List<String>, String> made = new HashMap<>();

    private final Map<String, Method> ownMethods;
    private final List<Path> policyFiles = new ArrayList<>();

    private StudyFile(Path file, Map<String, Method> ownMethods, Consumer<String> warnings) {
        this.ownMethods = ownMethods;
        root = file.toString().equals(BUNDLED) && !Files.isRegularFile(file)
                ? Documents.parse(BUNDLED, Build.resource(StudyFile.class, BUNDLED + ".json"))
                : Documents.read(file);
        root.find("version").ifPresent(version -> version.checkVersion(VERSION));
        if (root.find("users").isPresent() && root.find("methods").isEmpty()) {
            throw root.error(
                    "this is a scenario; a study names its scenario and methods, as in {scenario: road, methods: [optimal]}");
        }
        root.allowing("version", "name", "scenario", "vary", "placements", "methods", "settings", "seeds", "episodes");
        Node scenario = root.get("scenario");
        folder = Files.isRegularFile(file) && !file.startsWith("/dev") ? file.resolveSibling("") : Path.of("");
        source = scenario.isObject() ? new ScenarioSource("scenario", scenario, folder) : locate(scenario, folder);
        dataFiles = new DataFiles(source.folder(), traces, warnings);
        fields = Axes.read(root.find("vary").orElse(Node.empty("vary")));
        settings = Axes.read(root.find("settings").orElse(Node.empty("settings")));
        seeds = root.find("seeds").map(StudyFile::seeds).orElse(List.of(1L));
    }

    private static ScenarioSource locate(Node name, Path folder) {
        String text = name.text().replace('\\', '/');
        return name.build(() -> ScenarioSource.locate(text, folder));
    }

    public static Study read(Path file, Consumer<String> warnings) {
        return read(file, Map.of(), warnings);
    }

    /** Reads a study whose methods may also name these of the user's own. */
    public static Study read(Path file, Map<String, Method> ownMethods, Consumer<String> warnings) {
        return new StudyFile(file, ownMethods, warnings)
                .cross(String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", ""));
    }

    private static List<Long> seeds(Node given) {
        if (!given.isList()) {
            return LongStream.rangeClosed(1, given.integer(1, MOST_ROWS))
                    .boxed()
                    .toList();
        }
        List<Long> seeds = given.oneOrMore().stream().map(Node::wholeNumber).toList();
        return given.build(() -> {
            Checks.distinctAndNotEmpty("seeds", seeds);
            return seeds;
        });
    }

    private Study cross(String defaultName) {
        Optional<Node> placements = root.find("placements")
                .map(given -> given.isObject()
                        ? given.allowing("count", "nearestMeters", "farthestMeters", "seed")
                        : Node.empty("placements").with("count", given));
        int placementCount = placements
                .map(given -> given.get("count").integer(1, MOST_ROWS))
                .orElse(0);
        checkSize(fields.size() * Math.max(1, placementCount));
        checkSize(settings.size());
        List<Variant> variants = variants();
        checkSize(fields.size()
                * Math.max(1, placementCount)
                * variants.stream()
                        .mapToInt(variant -> variant.method().isLearner() ? seeds.size() : 1)
                        .sum());
        for (Node chosen : fields.combinations()) {
            Node document = edit(chosen);
            for (int placement = Math.min(1, placementCount); placement <= placementCount; placement++) {
                addRows(
                        placement == 0 ? document : place(document, placements.orElseThrow(), placement),
                        chosen,
                        placement,
                        variants);
            }
        }
        checkEachFieldMatters();
        return new Study(
                root.label("name").orElse(defaultName),
                Stream.concat(fields.values().keySet().stream(), settings.varying().stream())
                        .toList(),
                rows,
                traces,
                Stream.concat(
                                Stream.concat(dataFiles.files().stream(), policyFiles.stream()),
                                Stream.of(root.get("scenario"))
                                        .filter(given -> !given.isObject())
                                        .map(given ->
                                                folder.resolve(given.text().replace('\\', '/'))))
                        .toList(),
                variants.stream()
                        .flatMap(variant -> variant.method().note().stream())
                        .collect(Collectors.toSet()));
    }

    /** Rejects a varied field that changes no scenario, whose rows would falsely suggest that it has no effect. */
    private void checkEachFieldMatters() {
        List<String> names = List.copyOf(fields.values().keySet());
        for (String field : fields.varying()) {
            Map<List<String>, Set<String>> byOtherFields = new HashMap<>();
            made.forEach((values, scenario) -> {
                List<String> others = new ArrayList<>(values);
                others.remove(names.indexOf(field));
                byOtherFields.computeIfAbsent(others, unused -> new HashSet<>()).add(scenario);
            });
            if (byOtherFields.values().stream().allMatch(scenarios -> scenarios.size() == 1)) {
                throw root.get("vary")
                        .get(field)
                        .error(
                                "all these values give the same scenario: either placements or another key replace them, or no user depends on this field (pathLoss needs distanceMeters, and weight a reliable or status user)");
            }
        }
    }

    private void checkSize(double size) {
        if (size > MOST_ROWS) {
            throw root.error("the study has at least " + Numbers.count(size) + " jobs, above the limit of "
                    + Numbers.count(MOST_ROWS) + "; split it");
        }
    }

    private Node edit(Node chosen) {
        Node document = source.document();
        for (String field : ScenarioEdits.inOrder(chosen)) {
            document = ScenarioEdits.set(document, field, anchored(field, chosen.get(field)));
        }
        return document;
    }

    /** Resolves a file that the study itself names against the study's folder, not the scenario's. */
    private Node anchored(String key, Node value) {
        if (value.isObject()) {
            return value.find("file")
                    .map(file -> value.with("file", anchored("file", file)))
                    .orElse(value);
        }
        return Names.fold(key).endsWith("file") && !new File(value.text()).isAbsolute()
                ? Node.of(value.place(), new File(folder.toAbsolutePath().toFile(), value.text()).getPath())
                : value;
    }

    private static Node place(Node document, Node given, int placement) {
        double nearest = given.find("nearestMeters").map(Node::number).orElse(Placements.PAPER.nearestMeters());
        double farthest = given.find("farthestMeters").map(Node::number).orElse(Placements.PAPER.farthestMeters());
        if (nearest <= 0 || farthest < nearest) {
            throw given.error("nearestMeters must be above 0 and at most farthestMeters");
        }
        long seed = given.find("seed").map(Node::wholeNumber).orElse(1L);
        return ScenarioEdits.place(
                document,
                new Placements(nearest, farthest)
                        .distances(
                                seed,
                                placement - 1,
                                document.get("users").items().size()));
    }

    private List<Variant> variants() {
        List<Variant> variants = new ArrayList<>();
        Set<String> taken = new LinkedHashSet<>();
        Set<String> labels = new HashSet<>();
        for (Node entry : root.get("methods").oneOrMore()) {
            Node given = entry.isObject()
                    ? entry.allowing("method", "label", "settings", "policy")
                    : Node.empty("methods").with("method", entry);
            Method method = method(given);
            List<String> known = method.settingNames();
            Node own = given.find("settings").orElse(Node.empty("settings")).allowing(known);
            Function<Method, String> label = named -> given.label("label")
                    .orElse(named.name() + (own.fields().isEmpty() ? "" : " (" + own.label() + ")"));
            if (!labels.add(label.apply(method))) {
                throw entry.error("'" + Names.shorten(label.apply(method)) + "' is listed twice");
            }
            taken.addAll(known);
            settings.only(key ->
                            Names.find(key, known).isPresent() && own.find(key).isEmpty())
                    .combinations()
                    .forEach(chosen -> {
                        Method set = method.with(chosen.withAll(own));
                        variants.add(new Variant(set, chosen, label.apply(set)));
                    });
            checkSize(variants.size());
        }
        root.find("settings").ifPresent(given -> given.allowing(taken));
        return variants;
    }

    private Method method(Node given) {
        if (given.find("policy").isEmpty()) {
            Node name = given.get("method");
            return Optional.ofNullable(ownMethods.get(name.text()))
                    .orElseGet(() -> Method.named(name.choice("method", Method.names())));
        }
        if (given.find("method").isPresent()) {
            throw given.error("give a method or a policy, not both");
        }
        String label = given.label("label").orElseThrow(() -> given.error("a policy needs a label"));
        GivenPolicy policy = given.build(
                () -> GivenPolicy.read(label, given.get("policy").text().replace('\\', '/'), folder));
        policyFiles.add(Path.of(policy.source()));
        return policy;
    }

    private void addRows(Node document, Node chosen, int placement, List<Variant> variants) {
        Scenario scenario = Scenarios.read(document, source.name(), dataFiles);
        Problem problem = scenario.problem();
        String text = new Json().putAll(document.plainFields()).toString();
        long episodes = root.find("episodes")
                .map(given -> (long) given.integer(2, Integer.MAX_VALUE))
                .orElse(Evaluator.usualEpisodes(problem));
        // The resolved scenario, unlike its text, changes when a trace file does.
        String resolved = scenario.toJson();
        String context = Build.version() + "\n" + resolved
                + (ExactScorer.applies(scenario)
                                && !scenario.hasMemory()
                                && !scenario.hasPlacements()
                                && !problem.isUplink()
                                && problem.subchannels() == 1
                        ? 0
                        : episodes);
        BiFunction<Method, Long, Job> job = (method, seed) -> new Job(
                Digests.of(context + "\n" + method.name() + "\n" + method.fingerprint(seed)
                        // A baseline's tuning follows the episodes, even where its score is exact.
                        + (method.isLearner() || method.name().equals(Method.OPTIMAL) ? "" : "\n" + episodes)),
                text,
                method.name(),
                method.settings(),
                seed,
                episodes);
        Map<Integer, Double> limits = new TreeMap<>();
        problem.reliableProcesses()
                .forEach(process -> limits.put(process.user() + 1, problem.maxOutages()[process.index()]));
        Study.Instance instance = new Study.Instance(
                scenario.name(),
                placement,
                limits,
                Solving.isPossible(scenario) ? job.apply(Method.named(Method.OPTIMAL), 1L) : null,
                !Solving.isPossible(scenario) && PricedSolver.canBound(scenario)
                        ? job.apply(Method.named(Method.UPPER_BOUND), 1L)
                        : null);
        List<String> values = chosen.fields().values().stream().map(Node::label).toList();
        made.putIfAbsent(values, Digests.of(resolved));
        for (Variant variant : variants) {
            List<String> group = new ArrayList<>(values);
            settings.varying()
                    .forEach(key -> group.add(
                            variant.chosen().find(key).map(Node::label).orElse("")));
            group.add(variant.label());
            boolean seeded = variant.method().isLearner();
            (seeded ? seeds : List.of(1L))
                    .forEach(seed ->
                            rows.add(new Study.Row(instance, group, seeded, job.apply(variant.method(), seed))));
        }
    }
}
