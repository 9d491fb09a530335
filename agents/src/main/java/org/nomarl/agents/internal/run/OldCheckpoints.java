package org.nomarl.agents.internal.run;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.agents.internal.confirmation.Candidates;
import org.nomarl.agents.internal.confirmation.StoredScores;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.agents.internal.dual.PrimalDual;
import org.nomarl.agents.internal.learner.Form;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.agents.internal.modelbased.PatternCounts;
import org.nomarl.agents.internal.modelfree.ReplayBuffer;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.QTable;
import org.nomarl.models.SavedPolicy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Slot;

/**
 * Converts the checkpoints of 0.1.0, 0.2.0 and 0.3.0 (versions 1 to 3) as they are read. All that was learned is kept.
 * An unfinished confirmation's tallies are dropped, as they belong to trials that the old release designed.
 */
final class OldCheckpoints {
    /** The fixed behaviour of old releases, whatever {@code textbook} said, expressed in current settings. */
    private static final Map<String, Object> IMPLIED_SETTINGS = Map.of(
            "form",
            Form.JOINT,
            SettingsReader.MODEL_FREE,
            false,
            "splitValues",
            true,
            "cachedGreedy",
            true,
            "slack",
            true,
            "anneal",
            true,
            "regrade",
            true,
            "sizedStep",
            false);

    private final DataInputStream in;
    private final RunSetup run;
    private final Problem problem;

    private OldCheckpoints(DataInputStream in, RunSetup run) {
        this.in = in;
        this.run = run;
        problem = run.problem();
    }

    /** Adds the settings that old runs did not record. A run without {@code sizedStep} is older than 0.3.0. */
    static Node withImpliedSettings(Node stored) {
        Json implied = new Json()
                .put(LoopSettings.NO_DROPPING, false)
                .putAll(
                        stored.find(SettingsReader.MODEL_FREE)
                                        .filter(Node::flag)
                                        .isPresent()
                                ? Map.of("form", Form.JOINT)
                                : Map.of())
                .putAll(stored.find("sizedStep").isPresent() ? Map.of() : IMPLIED_SETTINGS);
        return Documents.parse(RunFiles.RECORD, implied.toString()).withAll(stored);
    }

    static Checkpoint read(int version, DataInputStream in, RunSetup run, RunFiles folder) throws IOException {
        OldCheckpoints old = new OldCheckpoints(in, run);
        return version == 3 ? old.readVersion3() : old.read(version, folder);
    }

    /** Reads version 3, which differs from the current one only in that scores and tallies lack unserved shares. */
    private Checkpoint readVersion3() throws IOException {
        boolean riskSpent = in.readBoolean();
        Knowledge knowledge = Knowledge.read(in, run);
        NetworkFactory own = run.config().network();
        Extension extension = Extension.read(in, problem, knowledge.history(), own, StoredScores.WITHOUT_UNSERVED);
        Optional<Ending> ending = in.readBoolean()
                ? Optional.of(Ending.read(in, problem, knowledge.history(), own, StoredScores.WITHOUT_UNSERVED))
                : Optional.empty();
        for (int tallies = in.readInt(); tallies > 0; tallies--) {
            in.readLong();
            Binary.readRows(in);
        }
        List<RoundRecord> curve = RoundRecord.read(in);
        Candidates candidates = new Candidates(problem, knowledge.history());
        candidates.restore(in, own, StoredScores.WITHOUT_UNSERVED);
        return new Checkpoint(riskSpent, knowledge, extension, ending, List.of(), loop(curve, candidates, rest()));
    }

    private static Binary.Writing loop(List<RoundRecord> curve, Candidates candidates, Binary.Writing learner) {
        return out -> {
            RoundRecord.write(out, curve);
            candidates.save(out);
            learner.to(out);
        };
    }

    private Checkpoint read(int version, RunFiles folder) throws IOException {
        boolean begunByVersion1 = version == 1 || in.readBoolean();
        long testedSteps = version == 1 ? 0 : in.readLong();
        int[] testedSignals = version == 1 ? new int[0] : Binary.readInts(in);
        double[][] testedSums = version == 1 ? new double[0][] : Binary.readRows(in);
        Knowledge knowledge = knowledge(version);
        knowledge.assumptions().restore(Binary.replay(out -> {
            out.writeLong(testedSteps);
            Binary.write(out, testedSignals);
            Binary.write(out, testedSums);
            new PatternCounts().save(out);
        }));
        Extension extension = version == 1
                ? Extension.first(0)
                : Extension.read(in, problem, knowledge.history(), run.config().network(), StoredScores.WITHOUT_USAGE);
        in.skipNBytes((long) in.readInt() * Long.BYTES * (3 + problem.limits().size()));
        List<RoundRecord> curve = RoundRecord.read(in);
        Candidates candidates = new Candidates(problem, knowledge.history());
        candidates.restore(in, run.config().network(), StoredScores.WITHOUT_USAGE);
        Binary.Writing learner = learner(knowledge);
        Optional<Ending> ending =
                curve.size() < PrimalDual.roundCount(problem, run.config().loop())
                        ? Optional.empty()
                        : ending(folder, knowledge.history()).filter(ended -> ended.steps() > extension.stepsBefore());
        return new Checkpoint(
                begunByVersion1 && (ending.isPresent() || extension.number() > 0),
                knowledge,
                extension,
                ending,
                List.of(),
                loop(curve, candidates, learner));
    }

    private Knowledge knowledge(int version) throws IOException {
        int[] actions = Binary.readInts(in);
        int[] grades = Binary.readInts(in);
        PatternCounts patterns = new PatternCounts();
        patterns.restore(in);
        Knowledge knowledge = Knowledge.empty(
                run, actions, grades, version == 1 ? Scales.ofRules(problem, actions) : Scales.read(in));
        AckCounts counts = knowledge.counts();
        if (counts.hasFeatures()) {
            counts.restore(patterns, in);
            return knowledge;
        }
        // Rows by history follow the totals, which also include the slots of the exploration phase.
        long[] keys = patterns.keys();
        for (int at = keys.length - 1; at >= 0; at--) {
            JointAction action = problem.action((int) (keys[at] % problem.actionCount()));
            Transmission sent = action.transmissions().get(0);
            int history = (int) (keys[at] / problem.actionCount()) - 1;
            double[] slots = history < 0
                    ? MathArrays.ebeSubtract(patterns.get(keys[at]), counts.byPattern(sent))
                    : patterns.get(keys[at]);
            for (int pattern = 0; pattern < slots.length; pattern++) {
                counts.add(new State(0), history, action, sent.acks(pattern), slots[pattern]);
            }
        }
        return knowledge;
    }

    /** Recovers a finished extension's verdict, which versions 1 and 2 stored only in the result and policy files. */
    private Optional<Ending> ending(RunFiles folder, History history) {
        if (!Files.exists(folder.result()) || !Files.exists(folder.policy())) {
            return Optional.empty();
        }
        Node result = Documents.read(folder.result());
        NetworkFactory own = run.config().network();
        Mixture policy =
                (own == null ? SavedPolicy.read(folder.policy()) : SavedPolicy.read(folder.policy(), own)).policy();
        return Optional.of(new Ending(
                new Verdict(
                        result.get("feasible").flag(),
                        new Mixture(problem, history, policy.components()),
                        new Score(
                                result.find("throughput").map(Node::number).orElse(Double.NaN),
                                result.get("outage").numbers()),
                        result.get("outageBounds").numbers(),
                        result.find("stepsNeeded").stream()
                                .mapToLong(Node::wholeNumber)
                                .findFirst(),
                        result.find("advice").map(Node::text).orElse("")),
                result.get("steps").wholeNumber()));
    }

    private Binary.Writing learner(Knowledge knowledge) throws IOException {
        Algorithm algorithm = run.config().algorithm();
        if (algorithm.equals(Algorithm.DQN)) {
            return dqn(knowledge);
        }
        if (algorithm.equals(Algorithm.Q_LEARNING)
                && Objects.equals(run.config().values().get("relabel"), false)) {
            return singleTable(knowledge);
        }
        return rest();
    }

    private Binary.Writing rest() throws IOException {
        byte[] rest = in.readAllBytes();
        return out -> out.write(rest);
    }

    /** Converts a DQN. Old releases stored no target network, as each round began by copying the online one. */
    private Binary.Writing dqn(Knowledge knowledge) throws IOException {
        float[] weights = Binary.readFloats(in);
        double scale = run.regime().modelFree()
                ? knowledge.scales().rewardUnit() * Math.sqrt(problem.slots())
                : in.readDouble();
        long optimiserSteps = in.readLong();
        List<float[]> moments = List.of(Binary.readFloats(in), Binary.readFloats(in));
        Binary.Writing buffer = run.regime().modelFree() || knowledge.counts().hasFeatures()
                ? rest()
                : recentSlots(knowledge.history())::save;
        return out -> {
            out.writeLong(0);
            out.writeDouble(scale);
            Binary.write(out, weights);
            Binary.write(out, weights);
            out.writeLong(optimiserSteps);
            for (float[] moment : moments) {
                Binary.write(out, moment);
            }
            buffer.to(out);
        };
    }

    /** Converts the old replay buffer, a ring whose rows hold slots left, history, action, pattern and backlogs. */
    private ReplayBuffer recentSlots(History history) throws IOException {
        long added = in.readLong();
        int[] ring = Binary.readInts(in);
        int width = 4 + problem.processes().size();
        int capacity = ring.length / width;
        ReplayBuffer buffer = new ReplayBuffer(problem, capacity);
        for (long slot = Math.max(0, added - capacity); slot < added; slot++) {
            int at = (int) (slot % capacity) * width;
            JointAction action = problem.action(ring[at + 2]);
            long acks = problem.transmission(ring[at + 2]).acks(ring[at + 3]);
            buffer.add(Slot.of(
                    problem,
                    new State(ring[at], Arrays.copyOfRange(ring, at + 4, at + width)),
                    ring[at + 1],
                    action,
                    acks,
                    Slot.NO_ARRIVALS,
                    new double[0],
                    history.next(ring[at + 1], action.number(), acks)));
        }
        return buffer;
    }

    /** Converts an old Q-table, which had no visit counts. A learned value gets 1 / learningRate visits. */
    private Binary.Writing singleTable(Knowledge knowledge) throws IOException {
        QTable table = new QTable(problem, knowledge.history(), knowledge.actions());
        table.restore(in);
        StateSpace states = table.states();
        return out -> {
            for (int row = 0; row < knowledge.history().size() * states.size(); row++) {
                double[] layer = table.layer(row % states.size() / states.layerSize() + 1, row / states.size());
                double[] entries = new double[2 * knowledge.actions().length];
                for (int choice = 0; choice < knowledge.actions().length; choice++) {
                    entries[2 * choice + 1] = layer[choice * states.layerSize() + row % states.layerSize()];
                    entries[2 * choice] =
                            entries[2 * choice + 1] == 0 ? 0 : 1 / run.config().number("learningRate");
                }
                Binary.write(out, entries);
            }
        };
    }
}
