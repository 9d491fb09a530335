package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Checks;
import org.nomarl.models.History;
import org.nomarl.models.internal.Binary;
import org.nomarl.models.internal.PolicyCodec;

/** A Q-network without its weights: the inputs, the layer widths and the head. */
public final class NetworkDesign {
    private static final int MOST_LAYERS = 8;
    private static final int WIDEST = 2048;

    private final int[] actions;
    private final int[] hidden;
    private final boolean factored;
    private final boolean duelling;
    private final StateEncoder encoder;
    private final QHead head;
    private final int[] widths;

    /** The network chooses among {@code actions}, which are in ascending order. */
    public NetworkDesign(
            Problem problem, History history, int[] actions, int[] hidden, boolean factored, boolean duelling) {
        Checks.count("hiddenLayers", hidden.length, MOST_LAYERS);
        Arrays.stream(hidden).forEach(width -> Checks.range("hiddenUnits", width, 1, WIDEST));
        this.actions = actions.clone();
        this.hidden = hidden.clone();
        this.factored = factored;
        this.duelling = duelling;
        int[] maxRates = maxRates(problem, actions);
        encoder = new StateEncoder(problem, history, maxRates);
        head = factored
                ? new FactoredHead(problem, history, maxRates, duelling)
                : new PerActionHead(this.actions, duelling);
        widths = new int[hidden.length + 2];
        widths[0] = encoder.size();
        System.arraycopy(hidden, 0, widths, 1, hidden.length);
        widths[hidden.length + 1] = head.outputCount();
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

    public StateEncoder encoder() {
        return encoder;
    }

    public QHead head() {
        return head;
    }

    public int layerCount() {
        return widths.length - 1;
    }

    /** The number of inputs to a layer; one past the last layer, the number of outputs. */
    public int width(int layer) {
        return widths[layer];
    }

    /** Where a layer starts among the parameters: its weights by input, then its biases. */
    public int offset(int layer) {
        int offset = 0;
        for (int earlier = 0; earlier < layer; earlier++) {
            offset += (widths[earlier] + 1) * widths[earlier + 1];
        }
        return offset;
    }

    public int parameterCount() {
        return offset(layerCount());
    }

    /** He-uniform weights from our own stream, since the engine's cannot be saved. The last layer starts at zero. */
    public float[] initialParameters(UniformRandomProvider random) {
        float[] parameters = new float[parameterCount()];
        for (int layer = 0; layer < layerCount() - 1; layer++) {
            double bound = Math.sqrt(6.0 / widths[layer]);
            int start = offset(layer);
            for (int at = 0; at < widths[layer] * widths[layer + 1]; at++) {
                parameters[start + at] = (float) random.nextDouble(-bound, bound);
            }
        }
        return parameters;
    }

    void write(DataOutput out) throws IOException {
        Binary.write(out, actions);
        Binary.write(out, hidden);
        out.writeBoolean(factored);
        out.writeBoolean(duelling);
    }

    static NetworkDesign read(DataInput in, Problem problem, History history) throws IOException {
        int[] actions = Binary.readInts(in);
        PolicyCodec.checkActions(actions, 0, problem);
        return new NetworkDesign(problem, history, actions, Binary.readInts(in), in.readBoolean(), in.readBoolean());
    }
}
