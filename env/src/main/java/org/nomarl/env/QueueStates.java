package org.nomarl.env;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * Numbers the states of a first-in-first-out queue of messages, and tabulates the moves between them. Time is counted
 * in arrival opportunities, so that one numbering serves every slot. State 0 is the empty queue. Saved
 * policies and checkpoints store these numbers, so the order of the search is part of their format. Immutable.
 */
final class QueueStates {
    /** A waiting message: the opportunities since the one at which it arrived, and its packets left. */
    record Message(int waited, int packets) {}

    /** The waiting messages, oldest first, and how many of the next opportunities {@code minGap} rules out. */
    record Queue(List<Message> messages, int blocked) {}

    /** The tables below are {@code [state]}. This one holds the state after one more packet is delivered. */
    final int[] lessOnePacket;

    /** The state without the message that has waited longest possible, if it holds one. */
    final int[] afterExpiry;

    /** The state at the next opportunity, if nothing arrives then. */
    final int[] withoutArrival;

    /** {@code [size][state]}: the state at the next opportunity, if a message of that size arrives. */
    final int[][] withArrival;

    final int[] backlog;
    final int[] messageCount;

    private final List<Queue> queues = new ArrayList<>();
    private final Map<Queue, Integer> numbers = new HashMap<>();
    private final int longestWait;

    /** Finds the states by breadth-first search from the empty queue. {@code sizes} are distinct. */
    QueueStates(Traffic traffic, int[] sizes) {
        longestWait = (traffic.deadline() - 1) / traffic.period();
        number(new Queue(List.of(), 0));
        IntArrayList moves = new IntArrayList();
        for (int state = 0; state < queues.size(); state++) {
            Queue queue = queues.get(state);
            Queue expired = expired(queue);
            moves.add(number(lessOnePacket(queue)), number(expired), number(shifted(expired, 0, 0)));
            for (int size : sizes) {
                moves.add(number(shifted(expired, queue.blocked() == 0 ? size : 0, traffic.blocked())));
            }
        }
        IntFunction<int[]> column = move -> IntStream.range(0, queues.size())
                .map(state -> moves.get(state * (3 + sizes.length) + move))
                .toArray();
        lessOnePacket = column.apply(0);
        afterExpiry = column.apply(1);
        withoutArrival = column.apply(2);
        withArrival = IntStream.range(3, 3 + sizes.length).mapToObj(column).toArray(int[][]::new);
        backlog = queues.stream()
                .mapToInt(queue ->
                        queue.messages().stream().mapToInt(Message::packets).sum())
                .toArray();
        messageCount =
                queues.stream().mapToInt(queue -> queue.messages().size()).toArray();
    }

    Queue get(int state) {
        return queues.get(state);
    }

    /** The queue's number, or -1 if no such queue can arise. */
    int find(Queue queue) {
        return numbers.getOrDefault(queue, -1);
    }

    private int number(Queue queue) {
        Integer known = numbers.putIfAbsent(queue, queues.size());
        if (known != null) {
            return known;
        }
        if (queues.size() == SizeLimits.QUEUE_STATES) {
            throw new InvalidInputException(
                    "traffic",
                    "makes a queue with more than " + Numbers.count(SizeLimits.QUEUE_STATES)
                            + " states, which is the limit; let fewer messages wait at once, with a shorter deadline or a longer period or minGap, or give fewer or smaller sizes in packets");
        }
        queues.add(queue);
        return queues.size() - 1;
    }

    private static Queue lessOnePacket(Queue queue) {
        List<Message> messages = new ArrayList<>(queue.messages());
        Message oldest = messages.isEmpty() ? null : messages.remove(0);
        if (oldest != null && oldest.packets() > 1) {
            messages.add(0, new Message(oldest.waited(), oldest.packets() - 1));
        }
        return new Queue(List.copyOf(messages), queue.blocked());
    }

    private Queue expired(Queue queue) {
        return new Queue(
                queue.messages().stream()
                        .filter(message -> message.waited() < longestWait)
                        .toList(),
                queue.blocked());
    }

    /** The queue one opportunity later. A {@code size} above 0 arrives, and blocks that many further opportunities. */
    private static Queue shifted(Queue queue, int size, int blocking) {
        return new Queue(
                Stream.concat(
                                queue.messages().stream()
                                        .map(message -> new Message(message.waited() + 1, message.packets())),
                                Stream.of(new Message(0, size)).filter(message -> size > 0))
                        .toList(),
                size > 0 ? blocking : Math.max(0, queue.blocked() - 1));
    }
}
