package org.nomarl.experiments.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;

/** A log of exactly the slots that an offline run reported as missing, in random order. */
public record NeededLog(Scenario scenario, Map<Integer, Long> slotsByAction, long seed)
        implements Iterable<LoggedSlot> {
    /** Reads the missing slots from a run's folder or its {@code result.json}. */
    public static NeededLog read(Path run, Scenario scenario, long seed) {
        Node result = Documents.read(Files.isDirectory(run) ? run.resolve("result.json") : run);
        result.checkFormat("noma-result", 1);
        Map<Integer, Long> slots = new TreeMap<>();
        for (Node need : result.find("slotsNeeded").map(Node::items).orElse(List.of())) {
            int action = need.get("number").integer(0, scenario.problem().actionCount() - 1);
            if (!scenario.problem()
                    .actions()
                    .get(action)
                    .toString()
                    .equals(need.get("action").text())) {
                throw need.error("this action has another number here, so the run was for another scenario");
            }
            slots.put(action, Math.max(1, need.get("slots").wholeNumber()));
        }
        if (slots.isEmpty()) {
            throw result.error("this run names no slots that its log lacks");
        }
        return new NeededLog(scenario, slots, seed);
    }

    public long steps() {
        return slotsByAction.values().stream().mapToLong(slots -> slots).sum();
    }

    @Override
    public Iterator<LoggedSlot> iterator() {
        Map<Integer, Long> left = new TreeMap<>(slotsByAction);
        UniformRandomProvider random = Seeds.stream(seed, 0, 0, 0, 7);
        Policy dealer = (state, history) -> {
            long card = random.nextLong(
                    left.values().stream().mapToLong(slots -> slots).sum());
            for (Map.Entry<Integer, Long> action : left.entrySet()) {
                card -= action.getValue();
                if (card < 0) {
                    action.setValue(action.getValue() - 1);
                    return action.getKey();
                }
            }
            throw new AssertionError();
        };
        // A derived seed keeps these slots independent of a first log that was collected with the same seed.
        return new SimulatedLog(
                        scenario, Mixture.of(scenario.problem(), dealer), 0, steps(), Seeds.derive(seed, steps()))
                .iterator();
    }
}
