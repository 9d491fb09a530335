package org.nomarl.agents;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Binary;
import org.nomarl.models.internal.PolicyCodec;
import org.nomarl.models.internal.PolicyGraph;

/** The distinct greedy policies that a run keeps, and their estimates from replayed experience. */
final class Candidates {
    /** Past this many states in a slot, an estimate follows an unbiased sample of them. */
    private static final int QUICK_WIDTH = 1024;

    private static final int FINAL_WIDTH = 4096;

    private final Task task;
    private final Map<Policy, Score> kept = new LinkedHashMap<>();

    Candidates(Task task) {
        this.task = task;
    }

    void add(Policy policy, Score estimate) {
        kept.put(policy, estimate);
    }

    Score quickEstimate(Policy policy) {
        return estimate(policy, Replay.cautious(task.experience(), 0), QUICK_WIDTH);
    }

    private Score estimate(Policy policy, Replay replay, int width) {
        return PolicyGraph.sampled(task.problem(), task.history(), policy, replay, width)
                .score();
    }

    Menu asAdded() {
        return menu(List.copyOf(kept.values()));
    }

    Menu rescored() {
        Replay replay = Replay.cautious(task.experience(), 0);
        return menu(kept.keySet().stream()
                .map(policy -> estimate(policy, replay, FINAL_WIDTH))
                .toList());
    }

    private Menu menu(List<Score> scores) {
        return new Menu(
                kept.keySet().stream()
                        .map(policy -> Mixture.of(task.problem(), task.history(), policy))
                        .toList(),
                scores);
    }

    void save(DataOutput out) throws IOException {
        out.writeInt(kept.size());
        for (Map.Entry<Policy, Score> entry : kept.entrySet()) {
            PolicyCodec.write(out, task.problem(), task.history(), entry.getKey());
            out.writeDouble(entry.getValue().throughput());
            Binary.write(out, entry.getValue().outage());
        }
    }

    void restore(DataInput in) throws IOException {
        for (int left = in.readInt(); left > 0; left--) {
            add(
                    PolicyCodec.read(in, task.problem(), task.history()),
                    new Score(in.readDouble(), Binary.readDoubles(in)));
        }
    }
}
