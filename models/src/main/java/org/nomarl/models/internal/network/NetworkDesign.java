package org.nomarl.models.internal.network;

import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.models.History;
import org.nomarl.models.internal.Binary;

/** The inputs and the head of a Q-network that learns from shared experience. */
public final class NetworkDesign {
    private final Problem problem;
    private final int[] actions;
    private final boolean factored;
    private final boolean duelling;
    private final ObservationEncoder encoder;
    private final QHead head;

    /** The network chooses among {@code actions}, which are in ascending order. */
    public NetworkDesign(Problem problem, History history, int[] actions, boolean factored, boolean duelling) {
        this.problem = problem;
        this.actions = actions.clone();
        this.factored = factored;
        this.duelling = duelling;
        int[] maxRates = maxRates(problem, actions);
        encoder = new ObservationEncoder(new StateEncoder(problem, history, maxRates, true), new double[0][]);
        head = factored
                ? new FactoredHead(problem, history, maxRates, duelling)
                : new PerActionHead(this.actions, duelling);
    }

    private static int[] maxRates(Problem problem, int[] actions) {
        ActionTable table = problem.actions();
        int[] maxRates = new int[problem.limitCount()];
        for (int action : actions) {
            for (int position = 0; position < table.superposedUsers(); position++) {
                int limit = problem.limitOfUser(table.user(action, position));
                if (limit >= 0) {
                    maxRates[limit] = Math.max(maxRates[limit], table.rate(action, position));
                }
            }
        }
        return maxRates;
    }

    Problem problem() {
        return problem;
    }

    public ObservationEncoder encoder() {
        return encoder;
    }

    public QHead head() {
        return head;
    }

    void write(DataOutput out) throws IOException {
        Binary.write(out, actions);
        out.writeBoolean(factored);
        out.writeBoolean(duelling);
    }
}
