package org.nomarl.models.internal.choice;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.nomarl.env.Action;
import org.nomarl.env.ActionTable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;

/**
 * Builds each transmission autoregressively: a user and then its rate for each decoding position, and last the index of
 * the power shares, a digit at a time. So the number of choices grows with users plus rates, not with their product.
 * With several subchannels, choice 0 in place of a first user leaves the remaining subchannels idle.
 */
public final class StepwiseParts implements Parts {
    /** The largest base in which the index of the power shares is written. */
    private static final int WIDEST_DIGIT = 12;

    private final Problem problem;
    private final int users;
    final int width;
    final int[] rates;

    /** Every split's power shares in every decoding order, sorted, so that an index suits any users. */
    private final List<List<Double>> shares;

    private final Map<Long, int[]> digitsOnOffer = new ConcurrentHashMap<>();

    /** The choices of rate, as {@code [position][user][rate index]}. */
    private final int[][][] ratesOnOffer;

    final int digits;
    final int base;
    final int steps;

    /** The first choice of each step, as {@code [step]}; the last entry is the number of all choices. */
    final int[] firstChoice;

    private final Map<IntArrayList, Integer> numbers = new ConcurrentHashMap<>();
    private final Map<Integer, int[]> choicesByNumber = new ConcurrentHashMap<>();

    public StepwiseParts(Problem problem) {
        this.problem = problem;
        users = problem.users().size();
        ActionTable table = problem.actions();
        width = table.superposedUsers();
        rates = problem.users().stream()
                .flatMap(user -> user.rates().stream())
                .mapToInt(rate -> rate)
                .distinct()
                .sorted()
                .toArray();
        shares = IntStream.range(0, table.size())
                .mapToObj(this::sharesOf)
                .distinct()
                .sorted((first, second) -> Arrays.compare(first.toArray(Double[]::new), second.toArray(Double[]::new)))
                .toList();
        digits = (int) Math.max(1, Math.ceil(Math.log(shares.size()) / Math.log(WIDEST_DIGIT) - 1e-9));
        base = (int) Math.ceil(Math.pow(shares.size(), 1.0 / digits) - 1e-9);
        steps = 2 * width + digits;
        firstChoice = new int[steps + 1];
        Arrays.setAll(
                firstChoice,
                step -> step == 0
                        ? 1
                        : firstChoice[step - 1] + (step > 2 * width ? base : step % 2 == 1 ? users : rates.length));
        ratesOnOffer = IntStream.range(0, width)
                .mapToObj(position -> problem.users().stream()
                        .map(user -> user.rates().stream()
                                .mapToInt(rate -> firstChoice[2 * position + 1] + Arrays.binarySearch(rates, rate))
                                .toArray())
                        .toArray(int[][]::new))
                .toArray(int[][][]::new);
    }

    private List<Double> sharesOf(int transmission) {
        return IntStream.range(0, width)
                .mapToObj(position -> problem.actions().power(transmission, position))
                .toList();
    }

    @Override
    public int choices() {
        return firstChoice[steps];
    }

    int value(int[] choices, int at) {
        return choices[at] - firstChoice[at % steps];
    }

    /** The bit mask of the users whom the partial action's completed transmissions serve. */
    private long served(int[] choices) {
        long served = 0;
        for (int start = 0; start + steps <= choices.length; start += steps) {
            for (int step = 0; step < 2 * width; step += 2) {
                served |= rates[choices[start + step + 1] - firstChoice[step + 1]] > 0
                        ? 1L << (choices[start + step] - firstChoice[step])
                        : 0;
            }
        }
        return served;
    }

    /** The users not served yet and, if they are too few for a transmission, those who allow rate 0. */
    private long eligible(long served) {
        long free = ~served & (-1L >>> (Long.SIZE - users));
        long silent = 0;
        for (int user = 0; Long.bitCount(free) < width && user < users; user++) {
            silent |= problem.users().get(user).rates().get(0) == 0 ? 1L << user : 0;
        }
        return free | silent;
    }

    @Override
    public int[] offered(PartialAction partial) {
        int[] offered = partial.offered == null ? offered(partial.choices()) : partial.offered;
        if (partial.length() > 0) {
            partial.offered = offered;
        }
        return offered;
    }

    private int[] offered(int[] choices) {
        int step = choices.length % steps;
        int start = choices.length - step;
        if (step >= 2 * width) {
            int prefix = sharesNumber(choices, start, step - 2 * width);
            return digitsOnOffer.computeIfAbsent(
                    (ranks(choices, start) * digits + step - 2L * width) * shares.size() + prefix,
                    unused -> digitsOnOffer(splits(choices, start), step, prefix));
        }
        long served = served(choices);
        if (step % 2 == 1) {
            int user = value(choices, choices.length - 1);
            // A user who is already served can only join at rate 0.
            return (served >>> user & 1) == 0 ? ratesOnOffer[step / 2][user] : new int[] {firstChoice[step]};
        }
        long open = eligible(served);
        for (int earlier = 0; earlier < step; earlier += 2) {
            open &= ~(1L << value(choices, start + earlier));
        }
        int idle = step == 0 && problem.subchannels() > 1 ? 1 : 0;
        int[] offered = new int[idle + Long.bitCount(open)];
        for (int at = idle; open != 0; open &= open - 1) {
            offered[at++] = firstChoice[step] + Long.numberOfTrailingZeros(open);
        }
        return offered;
    }

    private int[] digitsOnOffer(int[] splits, int step, int prefix) {
        int below = (int) Math.pow(base, steps - 1.0 - step);
        return IntStream.range(0, base)
                .filter(digit -> IntStream.range(
                                (prefix * base + digit) * below,
                                Math.min(splits.length, (prefix * base + digit + 1) * below))
                        .anyMatch(number -> splits[number] >= 0))
                .map(digit -> firstChoice[step] + digit)
                .toArray();
    }

    /** The rank, in file order, of the user at this position among the chosen users. */
    private int rank(int[] choices, int start, int position) {
        int rank = 0;
        for (int other = 0; other < width; other++) {
            rank += value(choices, start + 2 * other) < value(choices, start + 2 * position) ? 1 : 0;
        }
        return rank;
    }

    private long ranks(int[] choices, int start) {
        long ranks = 0;
        for (int position = 0; position < width; position++) {
            ranks = ranks * width + rank(choices, start, position);
        }
        return ranks;
    }

    private int sharesNumber(int[] choices, int start, int known) {
        int number = 0;
        for (int digit = 0; digit < known; digit++) {
            number = number * base + value(choices, start + 2 * width + digit);
        }
        return number;
    }

    /** For each index into {@code shares}, the split that gives the chosen users those shares, or -1. */
    private int[] splits(int[] choices, int start) {
        Map<List<Double>, Integer> listed = new HashMap<>();
        problem.powerSplits()
                .forEach(split -> listed.put(
                        IntStream.range(0, width)
                                .mapToObj(position -> split.get(rank(choices, start, position)))
                                .toList(),
                        listed.size()));
        return shares.stream()
                .mapToInt(inOrder -> listed.getOrDefault(inOrder, -1))
                .toArray();
    }

    @Override
    public PartialAction after(PartialAction partial, int choice) {
        if (choice != 0 && (partial.length() + 1) % steps != 0) {
            return partial.with(choice, null);
        }
        int[] choices = partial.with(choice, null).choices();
        if (choice != 0 && hasRoom(choices.length / steps, served(choices))) {
            return partial.with(choice, null);
        }
        int[] transmissions = new int[choices.length / steps];
        Arrays.setAll(
                transmissions,
                at -> numbers.computeIfAbsent(
                        IntArrayList.from(Arrays.copyOfRange(choices, at * steps, (at + 1) * steps)),
                        own -> number(own.toArray())));
        return partial.with(choice, problem.jointAction(transmissions));
    }

    /** Whether another transmission can follow, given how many there are and whom they serve. */
    private boolean hasRoom(int transmissions, long served) {
        return transmissions < problem.subchannels()
                && Long.bitCount(served) < users
                && Long.bitCount(eligible(served)) >= width;
    }

    private int number(int[] choices) {
        List<Integer> order = new ArrayList<>();
        List<Double> powers = new ArrayList<>(Collections.nCopies(users, 0.0));
        List<Integer> sent = new ArrayList<>(Collections.nCopies(users, 0));
        for (int position = 0; position < width; position++) {
            order.add(value(choices, 2 * position));
            powers.set(
                    order.get(position),
                    shares.get(sharesNumber(choices, 0, digits)).get(position));
            sent.set(order.get(position), rates[value(choices, 2 * position + 1)]);
        }
        return problem.actions().indexOf(new Action(order, powers, sent));
    }

    @Override
    public int[] choicesOf(JointAction action) {
        IntArrayList choices = new IntArrayList();
        action.transmissions()
                .forEach(sent -> choices.add(choicesByNumber.computeIfAbsent(sent.number(), this::choicesOf)));
        if (hasRoom(action.transmissions().size(), action.served())) {
            choices.add(0);
        }
        return choices.toArray();
    }

    private int[] choicesOf(int transmission) {
        int[] choices = Arrays.copyOf(firstChoice, steps);
        for (int position = 0; position < width; position++) {
            choices[2 * position] += problem.actions().user(transmission, position);
            choices[2 * position + 1] +=
                    Arrays.binarySearch(rates, problem.actions().rate(transmission, position));
        }
        for (int step = steps - 1, rest = shares.indexOf(sharesOf(transmission));
                step >= 2 * width;
                step--, rest /= base) {
            choices[step] += rest % base;
        }
        return choices;
    }

    /** Counts one-hot inputs for the subchannel, step and choices, and each user's flag, rate and power. */
    @Override
    public int inputs() {
        return problem.subchannels() + steps + choices() + 3 * users;
    }

    @Override
    public void encode(PartialAction partial, float[] into, int offset) {
        int[] choices = partial.choices();
        int start = choices.length / steps * steps;
        into[offset + start / steps] = 1;
        into[offset + problem.subchannels() + choices.length - start] = 1;
        int ofChoices = offset + problem.subchannels() + steps;
        for (int at = start; at < choices.length; at++) {
            into[ofChoices + choices[at]] = 1;
        }
        for (int first = 0; first < start; first += steps) {
            for (int position = 0; position < width; position++) {
                int user = value(choices, first + 2 * position);
                int rate = rates[value(choices, first + 2 * position + 1)];
                if (rate > 0) {
                    into[ofChoices + choices() + 3 * user] = 1;
                    into[ofChoices + choices() + 3 * user + 1] =
                            (float) rate / problem.users().get(user).maxRate();
                    into[ofChoices + choices() + 3 * user + 2] = shares.get(sharesNumber(choices, first, digits))
                            .get(position)
                            .floatValue();
                }
            }
        }
    }
}
