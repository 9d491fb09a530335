package org.nomarl.planning.internal.pass;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.models.internal.actions.ActionList;
import org.nomarl.models.internal.choice.Combinations;
import org.nomarl.models.internal.choice.Effect;
import org.nomarl.models.internal.choice.Sections;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.model.Outcomes;

/**
 * A model's undominated actions, called options, laid out for the backward pass. Immutable and thread-safe.
 *
 * <p>On one downlink subchannel without history, a throughput user's context affects rewards but not transitions. Such
 * contexts are <em>inner</em>, and share one list of options. A value table has a <em>row</em> for each history and
 * combination of the other contexts, and a <em>place</em> in a row is {@code liveState * inner + innerContext}.
 */
final class Options {
    /** Rows are processed in blocks of about this length, so that their values stay in the processor's cache. */
    private static final int USUAL_BLOCK = 1024;

    private static final int MOST_NUMBERS = 1 << 22;

    /** A next history, with a bit mask of the users whose change of context is part of the outcome. */
    record NextHistory(int history, long movedUsers) {}

    /** An outcome's successor apart from its context: the numbers of a delivery of packets and of a horizon. */
    record Target(int delivery, int horizon) {}

    /** Each outcome's target, shift in rows and probability. An outcome of probability 0 pads to an even count. */
    record Future(int[] targets, int[] shifts, double[] probabilities) {
        List<Object> content() {
            return List.of(IntBuffer.wrap(targets), IntBuffer.wrap(shifts), DoubleBuffer.wrap(probabilities));
        }
    }

    /** An action's number or index in {@link #listed}, with its {@link AckModel#means means} in inner context 0. */
    record Option(int action, double[] means, Future future) {}

    /**
     * A range of a row. {@code after[delivery][place - from]} is the successor's place in the next slot's row. For each delivery,
     * {@code runs} places from {@code runStarts} on have consecutive successors, whose values can be copied in one go.
     */
    record Block(int from, int count, int[][] after, int[] runStarts, int[] runs) {
        static Block of(int from, int count, int[][] after) {
            Block block = new Block(from, count, after, new int[after.length], new int[after.length]);
            for (int delivery = 0; delivery < after.length; delivery++) {
                int[] places = after[delivery];
                int start = count / 2;
                int end = start + 1;
                while (start > 0 && places[start - 1] + 1 == places[start]) {
                    start--;
                }
                while (end < count && places[end - 1] + 1 == places[end]) {
                    end++;
                }
                block.runStarts[delivery] = start;
                block.runs[delivery] = end - start;
            }
            return block;
        }
    }

    final int inner;
    final int rowsPerHistory;

    /** {@code [row][option]}. Options with equal futures are adjacent, and otherwise higher rewards come first. */
    final Option[][] byRow;

    /** By action, {@code [measure * inner + context]}: each inner context's mean less that of inner context 0. */
    final Map<Integer, double[]> innerMeans = new HashMap<>();

    /** The actions on several subchannels, which have no numbers of their own; empty on one subchannel. */
    final List<JointAction> listed;

    final Target[] targets;
    final NextHistory[] horizons;

    /** Indexed by the slots left. */
    final List<LiveStates> live;

    final int longestRow;
    final int blockLength;
    private final ActionList places;
    private final Map<IntArrayList, Integer> deliveries = new LinkedHashMap<>();
    private final Map<NextHistory, Integer> horizonNumbers = new LinkedHashMap<>();
    private final Map<Target, Integer> targetNumbers = new LinkedHashMap<>();

    /** {@code [slotsLeft - 1][block]}; empty if keeping the blocks would take too much memory. */
    private final List<List<Block>> keptBlocks = new ArrayList<>();

    Options(AckModel model, int[] actions) {
        Problem problem = model.problem();
        boolean remembers = model.history().slots() > 0;
        if (problem.subchannels() > 1 && !model.canCompare()) {
            throw new InvalidInputException(
                    "the scenario has too many late reports to list its actions; use fewer users or report levels");
        }
        places = new ActionList(problem.subchannels() == 1);
        inner = remembers || problem.isUplink() || problem.subchannels() > 1
                ? 1
                : model.contexts().ofThroughputUsers();
        rowsPerHistory = model.contexts().size() / inner;
        Map<Integer, double[]> losses = new HashMap<>();
        for (int at = 0; inner > 1 && at < actions.length; at++) {
            losses.put(actions[at], addInnerMeans(model, problem.action(actions[at])));
        }
        byRow = new Option[model.history().size() * rowsPerHistory][];
        Arrays.setAll(byRow, row -> {
            int history = row / rowsPerHistory;
            int joint = row % rowsPerHistory * inner;
            Function<JointAction, Effect> effects = action -> inner == 1
                    ? model.effect(action, history, joint)
                    : model.effect(action, history, joint).alsoJudgedBy(requireNonNull(losses.get(action.number())));
            // With a history, a dominated action can still be best for what it reveals, so all actions are kept. With
            // contexts or subchannels as well, they are pruned anyway, because the pass is then many times quicker.
            List<Effect> transmissions =
                    (remembers && rowsPerHistory == 1 && problem.subchannels() == 1) || !model.canCompare()
                            ? Arrays.stream(actions)
                                    .mapToObj(problem::action)
                                    .map(effects)
                                    .toList()
                            : Sections.undominated(problem, actions, effects);
            return options(
                    model,
                    history,
                    joint,
                    problem.subchannels() == 1
                            ? transmissions
                            : Combinations.undominated(problem, transmissions, effects));
        });
        listed = places.listed();
        targets = targetNumbers.keySet().toArray(Target[]::new);
        horizons = horizonNumbers.keySet().toArray(NextHistory[]::new);
        innerMeans
                .keySet()
                .retainAll(Arrays.stream(byRow)
                        .flatMap(Arrays::stream)
                        .map(Option::action)
                        .collect(Collectors.toSet()));
        live = IntStream.rangeClosed(0, problem.slots())
                .mapToObj(slotsLeft -> new LiveStates(problem, slotsLeft))
                .toList();
        IntSummaryStatistics sizes = live.stream().mapToInt(LiveStates::size).summaryStatistics();
        longestRow = inner * sizes.getMax();
        blockLength = inner
                * Math.max(
                        1,
                        Math.min(
                                sizes.getMax(),
                                Math.min(USUAL_BLOCK, MOST_NUMBERS / targets.length / rowsPerHistory) / inner));
        for (int slotsLeft = 1;
                sizes.getSum() * inner * deliveries.size() <= MOST_NUMBERS && slotsLeft <= problem.slots();
                slotsLeft++) {
            List<Block> blocks = new ArrayList<>();
            for (int from = 0; from < length(slotsLeft); from += blockLength) {
                blocks.add(newBlock(slotsLeft, from));
            }
            keptBlocks.add(blocks);
        }
    }

    /** Records the action's inner means, and returns its negated reward and added costs for the test of dominance. */
    private double[] addInnerMeans(AckModel model, JointAction action) {
        double[] first = model.means(action, 0, 0);
        double[] added = new double[first.length * inner];
        Arrays.setAll(added, at -> model.means(action, 0, at % inner)[at / inner] - first[at / inner]);
        innerMeans.put(action.number(), added);
        double[] losses = Arrays.copyOf(added, model.measures().priced() * inner);
        Arrays.setAll(losses, at -> at < inner ? -model.means(action, 0, at)[0] : added[at]);
        return losses;
    }

    private Option[] options(AckModel model, int history, int joint, List<Effect> effects) {
        Map<List<Object>, List<Option>> byFuture = new LinkedHashMap<>();
        for (Effect effect : effects) {
            Future future = future(model, effect.action(), history, model.outcomes(effect.action(), history, joint));
            List<Option> alike = byFuture.computeIfAbsent(future.content(), unused -> new ArrayList<>());
            alike.add(new Option(
                    places.placeOf(effect.action()),
                    model.newMeans(effect.action(), history, joint),
                    alike.isEmpty() ? future : alike.get(0).future()));
        }
        return byFuture.values().stream().flatMap(List::stream).toArray(Option[]::new);
    }

    private Future future(AckModel model, JointAction action, int history, Outcomes outcomes) {
        int count = outcomes.probabilities().length;
        int even = count + count % 2;
        Future future = new Future(new int[even], new int[even], Arrays.copyOf(outcomes.probabilities(), even));
        LongIntHashMap targetOfAcks = new LongIntHashMap();
        for (int at = 0; at < even; at++) {
            long acks = outcomes.acks()[at % count];
            if (!targetOfAcks.containsKey(acks)) {
                targetOfAcks.put(acks, target(model, action, acks, history, outcomes.movedUsers()));
            }
            future.targets()[at] = targetOfAcks.get(acks);
            future.shifts()[at] = outcomes.shifts()[at % count] / inner;
        }
        return future;
    }

    private int target(AckModel model, JointAction action, long acks, int history, long movedUsers) {
        int[] packets = new int[model.problem().processes().size()];
        for (Signal signal : action.signals()) {
            if (signal.isReliable() && signal.isAcknowledged(acks)) {
                packets[signal.payload()] = signal.rate();
            }
        }
        return number(
                targetNumbers,
                new Target(
                        number(deliveries, IntArrayList.from(packets)),
                        number(
                                horizonNumbers,
                                new NextHistory(model.history().next(history, action, acks), movedUsers))));
    }

    private static <T> int number(Map<T, Integer> numbers, T key) {
        return numbers.computeIfAbsent(key, unused -> numbers.size());
    }

    /** The number of places in a row. */
    int length(int slotsLeft) {
        return live.get(slotsLeft).size() * inner;
    }

    Block block(int slotsLeft, int from) {
        return keptBlocks.isEmpty()
                ? newBlock(slotsLeft, from)
                : keptBlocks.get(slotsLeft - 1).get(from / blockLength);
    }

    private Block newBlock(int slotsLeft, int from) {
        int count = Math.min(blockLength, length(slotsLeft) - from);
        int[][] after = new int[deliveries.size()][];
        deliveries.forEach((packets, delivery) -> {
            int[] backlogs =
                    live.get(slotsLeft - 1).after(live.get(slotsLeft), packets.buffer, from / inner, count / inner);
            after[delivery] = inner == 1
                    ? backlogs
                    : IntStream.range(0, count)
                            .map(at -> backlogs[at / inner] * inner + at % inner)
                            .toArray();
        });
        return Block.of(from, count, after);
    }
}
