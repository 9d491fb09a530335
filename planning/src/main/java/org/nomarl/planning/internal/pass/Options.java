package org.nomarl.planning.internal.pass;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.planning.internal.law.Law;
import org.nomarl.planning.internal.law.Outcomes;

/** A law's undominated actions, laid out for the backward pass. Immutable, so threads can share it. */
final class Options {
    /** Backlogs are handled in blocks whose values stay in the processor's cache. */
    private static final int LONGEST_BLOCK = 1024;

    private static final int SHORTEST_BLOCK = 8;
    private static final int MOST_NUMBERS = 1 << 22;

    /** What an outcome leads to, apart from its shift of the context. Many actions share each one. */
    record Target(int delivery, int history, long movedUsers) {}

    /** An action, with the target of each of its outcomes. */
    record Option(Outcomes outcomes, int[] targets) {}

    /** Some of a slot's backlogs, and by delivery the index of the backlog that each leads to. */
    record Block(int from, int count, int[][] after) {}

    /** By history and then joint context, highest reward first. */
    final Option[][] bySituation;

    final List<Target> targets;

    /** By the slots left. */
    final List<LiveBacklogs> live;

    final int blockLength;
    private final int[][] deliveries;

    /** By the slots left; none where they would take too much memory to keep. */
    private final List<List<Block>> keptBlocks = new ArrayList<>();

    Options(Law law, int[] actions) {
        Problem problem = law.problem();
        int contexts = law.contexts().size();
        Map<List<Integer>, Integer> deliveryNumbers = new LinkedHashMap<>();
        Map<Target, Integer> targetNumbers = new LinkedHashMap<>();
        LongObjectHashMap<int[]> byPattern = new LongObjectHashMap<>();
        BiFunction<Integer, Integer, List<JointAction>> shortlists = law.shortlists(actions);
        bySituation = new Option[law.history().size() * contexts][];
        for (int situation = 0; situation < bySituation.length; situation++) {
            int history = situation / contexts;
            List<JointAction> shortlist = shortlists.apply(history, situation % contexts);
            bySituation[situation] = new Option[shortlist.size()];
            for (int at = 0; at < shortlist.size(); at++) {
                JointAction action = shortlist.get(at);
                Outcomes outcomes = law.of(action, history, situation % contexts);
                long key = (long) history * problem.actionCount() + action.number();
                if (!byPattern.containsKey(key)) {
                    byPattern.put(key, new int[action.patternCount()]);
                }
                int[] numbers = byPattern.get(key);
                int[] reached = new int[outcomes.patterns().length];
                for (int outcome = 0; outcome < reached.length; outcome++) {
                    int pattern = outcomes.patterns()[outcome];
                    if (numbers[pattern] == 0) {
                        long acks = action.acks(pattern);
                        numbers[pattern] = 1
                                + number(
                                        targetNumbers,
                                        new Target(
                                                number(deliveryNumbers, delivery(problem, action, acks)),
                                                law.history().next(history, action.number(), acks),
                                                outcomes.movedUsers()));
                    }
                    reached[outcome] = numbers[pattern] - 1;
                }
                bySituation[situation][at] = new Option(outcomes, reached);
            }
        }
        targets = List.copyOf(targetNumbers.keySet());
        deliveries = deliveryNumbers.keySet().stream()
                .map(packets -> packets.stream().mapToInt(count -> count).toArray())
                .toArray(int[][]::new);
        live = IntStream.rangeClosed(0, problem.slots())
                .mapToObj(slotsLeft -> new LiveBacklogs(problem, slotsLeft))
                .toList();
        IntSummaryStatistics sizes = live.stream().mapToInt(LiveBacklogs::size).summaryStatistics();
        blockLength = Math.min(
                Math.min(LONGEST_BLOCK, sizes.getMax()),
                Math.max(SHORTEST_BLOCK, MOST_NUMBERS / targets.size() / contexts));
        for (int slotsLeft = 1;
                sizes.getSum() * deliveries.length <= MOST_NUMBERS && slotsLeft <= problem.slots();
                slotsLeft++) {
            List<Block> blocks = new ArrayList<>();
            for (int from = 0; from < live.get(slotsLeft).size(); from += blockLength) {
                blocks.add(newBlock(slotsLeft, from));
            }
            keptBlocks.add(blocks);
        }
    }

    private static <T> int number(Map<T, Integer> numbers, T key) {
        return numbers.computeIfAbsent(key, unused -> numbers.size());
    }

    /** The packets by payload. */
    private static List<Integer> delivery(Problem problem, JointAction action, long acks) {
        List<Integer> packets =
                new ArrayList<>(Collections.nCopies(problem.reliable().size(), 0));
        for (Signal signal : action.signals()) {
            if (signal.isReliable() && signal.isAcknowledged(acks)) {
                packets.set(signal.payload(), signal.rate());
            }
        }
        return packets;
    }

    Block block(int slotsLeft, int from) {
        return keptBlocks.isEmpty()
                ? newBlock(slotsLeft, from)
                : keptBlocks.get(slotsLeft - 1).get(from / blockLength);
    }

    private Block newBlock(int slotsLeft, int from) {
        int count = Math.min(blockLength, live.get(slotsLeft).size() - from);
        int[][] after = new int[deliveries.length][];
        Arrays.setAll(
                after,
                delivery -> live.get(slotsLeft - 1).after(live.get(slotsLeft), deliveries[delivery], from, count));
        return new Block(from, count, after);
    }
}
