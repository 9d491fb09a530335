package org.nomarl.models;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Feature;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Build;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.FeatureFormat;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.documents.ProblemFormat;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.env.internal.files.InputFile;

/**
 * A policy with the record of where it came from.
 *
 * @param scenario the scenario it was made for, as JSON text
 * @param method the solver's method or the agent
 * @param seed the training seed; 0 for a solver
 */
public record SavedPolicy(Mixture policy, String scenario, String method, Map<String, Object> settings, long seed) {
    /** The policy's name within a training run's folder. */
    public static final String FILE_NAME = "policy.json";

    private static final String FORMAT = "noma-policy";
    private static final int VERSION = 4;

    public void write(Path file) {
        Problem problem = policy.problem();
        List<Json> components = new ArrayList<>();
        IdentityHashMap<Policy, Integer> written = new IdentityHashMap<>();
        for (Mixture.Component component : policy.components()) {
            // Indices into another problem's limits would be misread, so such a policy is stored as a table.
            boolean sameLimits = component.policy() instanceof GivingUp some
                    && names(some.problem()).equals(names(problem));
            Policy base = sameLimits ? GivingUp.baseOf(component.policy()) : component.policy();
            Json json = new Json().put("weight", component.weight());
            Integer earlier = written.putIfAbsent(base, components.size() + 1);
            if (earlier == null) {
                json.put("data", Binary.pack(out -> PolicyCodec.encode(out, problem, policy.history(), base)));
            } else {
                json.put("sameAs", earlier);
            }
            List<Integer> givenUp = sameLimits ? GivingUp.limitsOf(component.policy()) : List.of();
            components.add(
                    givenUp.isEmpty()
                            ? json
                            : json.put(
                                    "givesUp",
                                    givenUp.stream().map(limit -> limit + 1).toList()));
        }
        Json json = Json.document(FORMAT, VERSION)
                .put("noma", Build.version())
                .put("method", method)
                .put("seed", seed)
                .put("settings", settings)
                .put("scenario", Documents.parse("scenario", scenario).plain())
                .put("features", FeatureFormat.write(problem.features()))
                .put("memory", policy.history().slots());
        if (policy.history().slots() > 0) {
            json.put("inferredMemory", policy.history().isInferred())
                    .put(
                            "grades",
                            Binary.pack(
                                    out -> Binary.write(out, policy.history().grades())));
        }
        AtomicFiles.write(file, json.put("components", components).toString());
    }

    private static List<String> names(Problem problem) {
        return problem.limits().stream()
                .filter(limit -> limit.profile().rare())
                .map(Limit::name)
                .toList();
    }

    /** Reads numbers and text only: nothing in the file can name a class or run code. */
    public static SavedPolicy read(Path file) {
        return open(file, null);
    }

    /** Reads a policy that may hold the weights of this network of your own. */
    public static SavedPolicy read(Path file, NetworkFactory network) {
        return open(file, network);
    }

    private static SavedPolicy open(Path file, @Nullable NetworkFactory own) {
        try (InputFile input = InputFile.open(file)) {
            return read(input, own);
        }
    }

    static SavedPolicy read(InputFile input, @Nullable NetworkFactory own) {
        Node root = Documents.read(input, SizeLimits.POLICY_BYTES);
        root.checkFormat(FORMAT, VERSION);
        Problem rules = ProblemFormat.read(root.get("scenario"));
        List<Feature> features = root.find("features")
                .map(list -> FeatureFormat.read(list, root.get("scenario")))
                .orElse(List.of());
        Problem problem = root.build(() -> rules.withFeatures(features));
        int memory = root.get("memory").integer();
        int[] grades = memory == 0 ? new int[0] : Binary.unpack(root.get("grades"), Binary::readInts);
        boolean inferred = root.find("inferredMemory").map(Node::flag).orElse(false);
        History history = root.build(
                () -> inferred ? History.inferred(problem, memory, grades) : History.of(problem, memory, grades));
        List<Mixture.Component> components = new ArrayList<>();
        for (Node component : root.get("components").items()) {
            double weight = component.get("weight").number();
            Policy base = component
                    .find("sameAs")
                    .map(earlier -> GivingUp.baseOf(components
                            .get(earlier.integer(1, components.size()) - 1)
                            .policy()))
                    .orElseGet(() ->
                            Binary.unpack(component.get("data"), in -> PolicyCodec.decode(in, problem, history, own)));
            int outages = (int) problem.limits().stream()
                    .filter(limit -> limit.profile().rare())
                    .count();
            Policy policy = component
                    .find("givesUp")
                    .<Policy>map(limits -> new GivingUp(
                            problem,
                            base,
                            limits.items().stream()
                                    .map(limit -> limit.integer(1, outages) - 1)
                                    .toList()))
                    .orElse(base);
            components.add(component.build(() -> new Mixture.Component(weight, policy)));
        }
        return new SavedPolicy(
                root.build(() -> new Mixture(problem, history, components)),
                new Json().putAll(root.get("scenario").plainFields()).toString(),
                root.get("method").text(),
                root.get("settings").plainFields(),
                root.get("seed").wholeNumber());
    }
}
