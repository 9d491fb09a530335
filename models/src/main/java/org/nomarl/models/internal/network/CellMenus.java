package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.internal.Observation;
import org.nomarl.models.internal.PolicyCodec;
import org.nomarl.models.internal.cells.UserGrid;

/**
 * Describes actions to a factored Q-network where features are shown: by how often, in each user's cell, a transmission
 * was acknowledged and the user then moved to each band of cells.
 */
public final class CellMenus {
    private static final int MOST_REMEMBERED = 1 << 20;

    /** The actions that send to the same users, and for those users' cells the ones that no other dominates. */
    private record Section(int[] users, int[] actions, int[] @Nullable [] menus) {}

    private final UserGrid cells;
    private final Problem problem;
    private final ActionTable table;
    private final int[] actions;
    private final FactoredHead head;
    private final int[] bands;
    private final int[] cellCounts;
    private final int[] firstParts;
    private final float[][][] shares;
    private final List<Section> sections;

    /** By user and kind, the shares stand at {@code cell * bands + band}. Kinds that no action here has may be empty. */
    public CellMenus(UserGrid cells, NetworkDesign design, float[][][] shares) {
        this.cells = cells;
        this.shares = shares;
        problem = cells.problem();
        table = problem.actions();
        actions = design.actions();
        head = (FactoredHead) design.head();
        bands = IntStream.range(0, shares.length)
                .map(user -> problem.limitOfUser(user) < 0 ? 1 : head.bands(problem.limitOfUser(user)))
                .toArray();
        cellCounts = IntStream.range(0, shares.length)
                .map(user -> cells.places(user) * cells.memories())
                .toArray();
        int width = table.superposedUsers();
        firstParts = IntStream.range(0, table.size() * width)
                .map(at -> {
                    int limit = problem.limitOfUser(table.user(at / width, at % width));
                    return limit < 0 || table.rate(at / width, at % width) == 0
                            ? -1
                            : head.part(limit, table.rate(at / width, at % width), 0);
                })
                .toArray();
        sections = Arrays.stream(actions)
                .boxed()
                .collect(Collectors.groupingBy(
                        action -> IntStream.range(0, width)
                                .map(position -> table.user(action, position))
                                .sorted()
                                .boxed()
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .entrySet()
                .stream()
                .map(section -> {
                    int[] users =
                            section.getKey().stream().mapToInt(user -> user).toArray();
                    double size = Arrays.stream(users)
                            .mapToDouble(user -> cellCounts[user])
                            .reduce(1, (product, count) -> product * count);
                    return new Section(
                            users,
                            section.getValue().stream()
                                    .mapToInt(action -> action)
                                    .toArray(),
                            new int[size <= MOST_REMEMBERED ? (int) size : 0][]);
                })
                .toList();
    }

    public int[] cellsOf(Observation observation) {
        int[] own = new int[shares.length];
        for (int user = 0; user < own.length; user++) {
            own[user] = cells.cell(observation.state(), observation.history(), user);
        }
        return own;
    }

    /** The first of the actions with the highest value. */
    public synchronized int best(int[] cellOfUser, double[] partValues) {
        int best = actions[0];
        double bestValue = Double.NEGATIVE_INFINITY;
        for (Section section : sections) {
            for (int action : menu(section, cellOfUser)) {
                double value = value(action, cellOfUser, partValues);
                if (value > bestValue) {
                    bestValue = value;
                    best = action;
                }
            }
        }
        return best;
    }

    public synchronized int[] offered(int[] cellOfUser) {
        return sections.stream()
                .flatMapToInt(section -> Arrays.stream(menu(section, cellOfUser)))
                .toArray();
    }

    public double value(int action, int[] cellOfUser, double[] partValues) {
        double value = partValues[0];
        int width = table.superposedUsers();
        for (int position = 0; position < width; position++) {
            int rate = table.rate(action, position);
            if (rate > 0) {
                int user = table.user(action, position);
                float[] own = shares[user][cells.kind(action, position)];
                int part = firstParts[action * width + position];
                for (int band = 0; band < bands[user]; band++) {
                    value += own[cellOfUser[user] * bands[user] + band] * (part < 0 ? rate : partValues[part + band]);
                }
            }
        }
        return value;
    }

    /** Adds how much each delivery's part counts in the action's value, times the weight. */
    public void addParts(int action, int[] cellOfUser, double weight, double[] partWeights) {
        for (int position = 0; position < table.superposedUsers(); position++) {
            int user = table.user(action, position);
            int part = firstParts[action * table.superposedUsers() + position];
            for (int band = 0; part >= 0 && band < bands[user]; band++) {
                partWeights[part + band] +=
                        weight * shares[user][cells.kind(action, position)][cellOfUser[user] * bands[user] + band];
            }
        }
    }

    private int[] menu(Section section, int[] cellOfUser) {
        if (section.menus().length == 0) {
            return section.actions();
        }
        int index = 0;
        for (int user : section.users()) {
            index = index * cellCounts[user] + cellOfUser[user];
        }
        int[] menu = section.menus()[index];
        if (menu == null) {
            menu = undominated(section, cellOfUser);
            section.menus()[index] = menu;
        }
        return menu;
    }

    /** Compares the reward, and each reliable user's rate and chance. */
    private int[] undominated(Section section, int[] cellOfUser) {
        List<double[]> kept = new ArrayList<>();
        for (int action : section.actions()) {
            double[] merits = new double[2 + 2 * section.users().length];
            merits[0] = action;
            for (int position = 0; position < table.superposedUsers(); position++) {
                int user = table.user(action, position);
                int rate = table.rate(action, position);
                double chance = 0;
                for (int band = 0; rate > 0 && band < bands[user]; band++) {
                    chance += shares[user][cells.kind(action, position)][cellOfUser[user] * bands[user] + band];
                }
                if (problem.limitOfUser(user) < 0) {
                    merits[1] += rate * chance;
                } else {
                    int at = 2 + 2 * Arrays.binarySearch(section.users(), user);
                    merits[at] = rate;
                    merits[at + 1] = chance;
                }
            }
            keepIfUndominated(merits, kept);
        }
        return kept.stream().mapToInt(merits -> (int) merits[0]).toArray();
    }

    private static void keepIfUndominated(double[] merits, List<double[]> kept) {
        for (double[] other : kept) {
            if (covers(other, merits)) {
                return;
            }
        }
        kept.removeIf(other -> covers(merits, other));
        kept.add(merits);
    }

    private static boolean covers(double[] first, double[] second) {
        for (int at = 1; at < first.length; at++) {
            if (first[at] < second[at]) {
                return false;
            }
        }
        return true;
    }

    void write(DataOutput out) throws IOException {
        PolicyCodec.writeGrid(out, cells.grid());
        for (float[][] ofUser : shares) {
            for (float[] ofKind : ofUser) {
                Binary.write(out, ofKind);
            }
        }
    }

    static CellMenus read(DataInput in, NetworkDesign design, History history) throws IOException {
        Problem problem = design.problem();
        FeatureGrid grid = new FeatureGrid(List.of(Binary.readRows(in)));
        Binary.require(
                grid.featureCount() == problem.features().size()
                        && problem.features().stream().allMatch(feature -> feature.user() >= 0),
                "it reads other features than it lists");
        UserGrid cells = new UserGrid(problem, grid, history);
        float[][][] shares = new float[problem.users().size()][][];
        for (int user = 0; user < shares.length; user++) {
            shares[user] = new float[cells.kindCount(user)][];
            for (int kind = 0; kind < shares[user].length; kind++) {
                shares[user][kind] = Binary.readFloats(in);
            }
        }
        return new CellMenus(cells, design, shares);
    }
}
