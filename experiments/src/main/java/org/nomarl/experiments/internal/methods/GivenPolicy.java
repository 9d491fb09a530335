package org.nomarl.experiments.internal.methods;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Digests;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.env.internal.files.TextFiles;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.StoredPolicies;
import org.nomarl.models.Mixture;
import org.nomarl.models.SavedPolicy;

/**
 * A saved policy or a policy table as a method, under the user's label. It holds the file's bytes, so that a study's job
 * can run on a machine without the file, and is run again when the file changes.
 *
 * @param source the file's path, or a baseline's name
 * @param bytes the file in Base64; empty for a baseline
 */
public record GivenPolicy(String name, String source, String bytes) implements Method {
    private static final String SOURCE = "policySource";
    private static final String BYTES = "policyBytes";

    /** Reads a saved policy, a run's folder or a table from {@code folder}, or else takes {@code given} for a baseline. */
    public static GivenPolicy read(String label, String given, Path folder) {
        Method.checkLabel(label);
        Path path = folder.resolve(given);
        if (!Files.exists(path) && Baselines.find(given).isPresent()) {
            return new GivenPolicy(label, given, "");
        }
        Path file = Files.isDirectory(path) ? path.resolve(SavedPolicy.FILE_NAME) : path;
        try {
            if (Files.size(file) > SizeLimits.POLICY_BYTES) {
                throw new InvalidInputException(
                        file + ": is above the limit of " + Numbers.count((double) SizeLimits.POLICY_BYTES) + " bytes");
            }
            return new GivenPolicy(
                    label, file.toString(), Base64.getEncoder().encodeToString(Files.readAllBytes(file)));
        } catch (IOException e) {
            throw new InvalidInputException(file + ": " + TextFiles.reason(e));
        }
    }

    /** The policy whose {@link #settings} these are, if they are a policy's. */
    public static Optional<Method> of(String label, Map<String, String> settings) {
        return Optional.ofNullable(settings.get(SOURCE))
                .map(source -> new GivenPolicy(label, source, requireNonNull(settings.get(BYTES))));
    }

    /** Throws unless the policy fits the scenario. */
    public void check(Scenario scenario) {
        baseline().ifPresentOrElse(method -> method.check(scenario.problem()), () -> open(scenario, warning -> {}));
    }

    private Optional<Baseline> baseline() {
        return bytes.isEmpty() ? Baselines.find(source) : Optional.empty();
    }

    /** The readers take files, so the bytes go back into one. Their messages get the original's name. */
    private Mixture open(Scenario scenario, Consumer<String> warnings) {
        Path copy;
        try {
            copy = Files.write(
                    Files.createTempFile("policy", "-" + Path.of(source).getFileName()),
                    Base64.getDecoder().decode(bytes));
        } catch (IOException e) {
            throw new InvalidInputException(
                    source + " cannot be copied to the temporary folder: " + TextFiles.reason(e));
        }
        try {
            return StoredPolicies.open(
                    copy, scenario, warning -> warnings.accept(name + ": " + warning.replace(copy.toString(), source)));
        } catch (InvalidInputException e) {
            throw new InvalidInputException(String.valueOf(e.getMessage()).replace(copy.toString(), source));
        } finally {
            AtomicFiles.delete(copy);
        }
    }

    @Override
    public Outcome run(Scenario scenario, long seed, long episodes, TrainingListener listener) {
        Optional<Outcome> ofBaseline = baseline().map(method -> method.run(scenario, seed, episodes, listener));
        if (ofBaseline.isPresent()) {
            return new Outcome(
                    name,
                    seed,
                    ofBaseline.orElseThrow().evaluation(),
                    ofBaseline.orElseThrow().policy());
        }
        Mixture policy = open(scenario, listener::warning);
        return new Outcome(name, seed, Evaluator.evaluate(scenario, policy, episodes, seed), policy);
    }

    @Override
    public boolean isLearner() {
        return false;
    }

    @Override
    public String level() {
        return "";
    }

    @Override
    public List<String> settingNames() {
        return List.of();
    }

    @Override
    public Method with(Node offered) {
        return this;
    }

    @Override
    public Map<String, String> settings() {
        return Map.of(SOURCE, source, BYTES, bytes);
    }

    @Override
    public String fingerprint(long seed) {
        return bytes.isEmpty() ? source : Digests.of(bytes);
    }

    @Override
    public void check(Problem problem) {}
}
