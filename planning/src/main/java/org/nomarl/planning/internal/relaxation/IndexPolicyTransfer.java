package org.nomarl.planning.internal.relaxation;

import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.env.Action;
import org.nomarl.env.ActionTable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.internal.choice.TransmissionCatalog;
import org.nomarl.models.internal.choice.TransmissionTable;
import org.nomarl.models.internal.choice.UserContexts;

/** Adapts an index policy to other users. Each new user copies the tables and offers of user {@code like[user]}. */
final class IndexPolicyTransfer {
    private final IndexPolicy source;
    private final Problem own;
    private final Problem other;
    private final int[] like;
    private final int[] firstService;

    IndexPolicyTransfer(IndexPolicy source, Problem other, int[] like) {
        this.source = source;
        this.other = other;
        this.like = like;
        own = source.catalog().problem();
        int[] first = source.catalog().firstService();
        firstService = new int[like.length + 1];
        Arrays.setAll(
                firstService,
                user -> user == 0 ? 0 : firstService[user - 1] + first[like[user - 1] + 1] - first[like[user - 1]]);
    }

    IndexPolicy plan() {
        if (source.priceScales().length > 1) {
            throw new InvalidInputException(
                    "this plan has prices for each placement of its own users, so it cannot be played for others");
        }
        List<TransmissionCatalog.UserGroup> groups = new ArrayList<>();
        source.catalog().groups().forEach(group -> addCopies(group, new int[0], groups));
        TransmissionCatalog catalog = new TransmissionCatalog(
                other, groups, firstService, copied(source.catalog().contextCounts()));
        return new IndexPolicy(
                catalog,
                contexts(),
                Arrays.stream(like).mapToObj(user -> source.earnings()[user]).toArray(double[][]::new),
                source.powerPrice(),
                copied(source.parts()),
                copied(source.classes()),
                new IndexPolicy.PriceScale[][] {
                    Arrays.stream(source.priceScales()[0])
                            .map(scale -> new IndexPolicy.PriceScale(
                                    scale.supply(), copied(scale.payments()), copied(scale.marginalValues())))
                            .toArray(IndexPolicy.PriceScale[]::new)
                },
                IntStream.range(0, other.actionCount())
                        .boxed()
                        .min(Comparator.comparingInt(
                                number -> other.action(number).signals().size()))
                        .orElseThrow(),
                source.swaps(),
                source.tieBreak());
    }

    private int[] copied(int[] byUser) {
        return Arrays.stream(like).map(user -> byUser[user]).toArray();
    }

    private float[][][] copied(float[][][] byPayload) {
        return other.processes().stream()
                .map(process -> byPayload[own.processOfUser(like[process.user()])])
                .toArray(float[][][]::new);
    }

    private UserContexts contexts() {
        double[][] cuts = new double[other.features().size()][];
        for (int user = 0; user < like.length; user++) {
            int[] theirs = featuresOf(other, user);
            int[] mine = featuresOf(own, like[user]);
            if (!meanings(other, theirs).equals(meanings(own, mine))) {
                throw new InvalidInputException("user " + (user + 1)
                        + " shows other reports or placements than the policy's user " + (like[user] + 1));
            }
            for (int at = 0; at < mine.length; at++) {
                cuts[theirs[at]] = source.contexts().grid().cuts(mine[at]);
            }
        }
        return new UserContexts(other, new FeatureGrid(List.of(cuts)), History.none());
    }

    private static int[] featuresOf(Problem problem, int user) {
        return IntStream.range(0, problem.features().size())
                .filter(at -> problem.features().get(at).user() == user)
                .toArray();
    }

    private static List<List<Object>> meanings(Problem problem, int[] features) {
        return Arrays.stream(features)
                .mapToObj(problem.features()::get)
                .map(feature -> List.of(feature.levels(), feature.meaning()))
                .toList();
    }

    /** Adds a copy of the group for each way to extend {@code chosen} with new users that stand for its members. */
    private void addCopies(
            TransmissionCatalog.UserGroup group, int[] chosen, List<TransmissionCatalog.UserGroup> into) {
        if (chosen.length == group.users().length) {
            into.add(new TransmissionCatalog.UserGroup(
                    Arrays.stream(chosen).mapToLong(user -> 1L << user).sum(),
                    chosen,
                    Arrays.stream(group.tables())
                            .map(table -> copy(table, group.users(), chosen))
                            .toArray(TransmissionTable[]::new)));
            return;
        }
        for (int user = 0; user < like.length; user++) {
            if (like[user] == group.users()[chosen.length]) {
                addCopies(group, ArrayUtils.add(chosen, user), into);
            }
        }
    }

    /** Renumbers a table for the new users, dropping offers whose transmissions the new problem does not list. */
    private TransmissionTable copy(TransmissionTable table, int[] from, int[] to) {
        IntArrayList numbers = new IntArrayList();
        FloatArrayList powers = new FloatArrayList();
        IntArrayList services = new IntArrayList();
        FloatArrayList shares = new FloatArrayList();
        for (int offer = 0; offer < table.size(); offer++) {
            OptionalInt number = number(table.numbers()[offer], from, to);
            if (number.isPresent()) {
                numbers.add(number.getAsInt());
                powers.add(table.powers()[offer]);
                for (int at = 0; at < to.length; at++) {
                    services.add(table.services()[offer * to.length + at]
                            - source.catalog().firstService()[from[at]]
                            + firstService[to[at]]);
                }
                if (table.shares().length > 0) {
                    shares.add(table.shares(), offer * to.length, to.length);
                }
            }
        }
        return new TransmissionTable(numbers.toArray(), powers.toArray(), services.toArray(), shares.toArray());
    }

    /** The transmission's number in the new problem. Silent positions go to the first users that make it valid. */
    private OptionalInt number(int transmission, int[] from, int[] to) {
        ActionTable table = own.actions();
        for (int first = 0; first < like.length; first++) {
            List<Integer> order = new ArrayList<>();
            List<Double> powers = new ArrayList<>(Collections.nCopies(like.length, 0.0));
            List<Integer> rates = new ArrayList<>(Collections.nCopies(like.length, 0));
            for (int position = 0, silent = first; position < table.superposedUsers(); position++) {
                int place = ArrayUtils.indexOf(from, table.user(transmission, position));
                while (place < 0 && (ArrayUtils.contains(to, silent) || order.contains(silent))) {
                    silent = (silent + 1) % like.length;
                }
                order.add(place < 0 ? silent : to[place]);
                powers.set(order.get(position), table.power(transmission, position));
                rates.set(order.get(position), table.rate(transmission, position));
            }
            try {
                return OptionalInt.of(other.actions().indexOf(new Action(order, powers, rates)));
            } catch (InvalidInputException unlisted) {
                if (to.length == table.superposedUsers()) {
                    break;
                }
            }
        }
        return OptionalInt.empty();
    }
}
