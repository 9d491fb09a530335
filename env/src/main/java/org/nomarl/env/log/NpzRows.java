package org.nomarl.env.log;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.tables.NpyArray;
import org.nomarl.env.internal.tables.ObservationRows;

/** Reads the slots back out of an archive that {@link NpzLog} wrote. */
final class NpzRows {
    private final Path file;
    private final ZipFile zip;
    private final Problem problem;
    private double shareRead;

    NpzRows(Path file, ZipFile zip, Problem problem) {
        this.file = file;
        this.zip = zip;
        this.problem = problem;
    }

    static boolean holdsLog(ZipFile zip) {
        return zip.getEntry("actions.npy") != null;
    }

    private NpyArray array(String name, long rows, long columns) throws IOException {
        ZipEntry entry = zip.getEntry(name + ".npy");
        if (entry == null) {
            throw new InvalidInputException(
                    file + ": has no array '" + name + "', so it is not a log that noma collect wrote");
        }
        NpyArray array = new NpyArray(zip.getInputStream(entry));
        if ((rows >= 0 && array.rows() != rows)
                || array.columns() != columns
                || array.isStoredByColumn()
                || array.isComplex()) {
            throw new InvalidInputException(file + ": '" + name + "' has " + array.rows() + " rows of "
                    + array.columns() + ", where the scenario needs rows of " + columns + ", one for each action");
        }
        return array;
    }

    /** Streams the slots. Archives of 0.1.0 hold no acknowledgements, so those are inferred. */
    void read(long salt, Consumer<LoggedSlot> consumer) throws IOException {
        int width = ObservationRows.width(problem);
        NpyArray actions = array("actions", -1, problem.subchannels());
        NpyArray states = array("observations", actions.rows(), width);
        NpyArray nexts = array("next_observations", actions.rows(), width);
        NpyArray rewards = array("rewards", actions.rows(), 1);
        NpyArray acks = zip.getEntry("acks.npy") == null ? null : array("acks", actions.rows(), 1);
        NpyArray blind = zip.getEntry("blind.npy") == null ? null : array("blind", actions.rows(), 1);
        long episode = salt;
        for (long row = 1; row <= actions.rows(); row++) {
            shareRead = (double) row / actions.rows();
            long[] numbers = new long[problem.subchannels()];
            for (int at = 0; at < numbers.length; at++) {
                numbers[at] = actions.nextWhole();
            }
            double[] state = row(states, width);
            double[] next = row(nexts, width);
            double reward = rewards.next();
            Optional<State> shown = ObservationRows.read(problem, state);
            if (Arrays.stream(numbers)
                            .anyMatch(number ->
                                    number < 0 || number >= problem.actionCount() + Math.min(1, numbers.length - 1))
                    || shown.isEmpty()
                    || !(state[0] >= 1 && state[0] <= problem.slots())
                    || !Arrays.stream(state).allMatch(Double::isFinite)) {
                throw new InvalidInputException(file + ", row " + row + ": its action or state is not in the scenario");
            }
            JointAction action = Node.empty(file + ", row " + row)
                    .build(() -> problem.jointAction(Arrays.stream(numbers)
                            .mapToInt(number -> (int) number)
                            .filter(number -> number < problem.actionCount())
                            .toArray()));
            State from = shown.get();
            episode += state[0] == problem.slots() ? 1 : 0;
            OptionalLong heard = acks != null
                    ? OptionalLong.of(acks.nextWhole())
                    : inferred(action, from, ObservationRows.read(problem, next).orElse(from), reward);
            boolean chosenBlind = blind == null || blind.nextWhole() != 0;
            consumer.accept(LoggedSlot.of(
                            episode,
                            problem.slots() + 1 - from.slotsLeft(),
                            action,
                            heard.orElse(0),
                            Arrays.stream(from.features()).boxed().toList(),
                            chosenBlind && heard.isPresent())
                    .withArrivals(problem.hasTraffic() ? problem.arrivals(from) : new int[0]));
        }
    }

    double shareRead() {
        return shareRead;
    }

    private static double[] row(NpyArray array, int width) throws IOException {
        double[] values = new double[width];
        for (int at = 0; at < width; at++) {
            values[at] = array.next();
        }
        return values;
    }

    /** Infers acknowledgements; empty if the state and action could hide one, whatever the outcome was. */
    private OptionalLong inferred(JointAction action, State state, State next, double reward) {
        long known = problem.subchannels() == 1 ? action.transmissions().get(0).users() : action.served();
        long earning = 0;
        for (Signal signal : action.signals()) {
            if (!signal.isReliable()) {
                earning |= 1L << signal.user();
            } else if (state.backlog(signal.payload()) == 0
                    || problem.processes().get(signal.payload()).evolves()) {
                return OptionalLong.empty();
            } else if (next.backlog(signal.payload()) >= state.backlog(signal.payload())) {
                known &= ~(1L << signal.user());
            }
        }
        Set<Integer> rewards = new HashSet<>();
        long found = 0;
        for (long subset = earning; ; subset = (subset - 1) & earning) {
            if (!rewards.add(action.reward(subset))) {
                return OptionalLong.empty();
            }
            found = action.reward(subset) == reward ? subset : found;
            if (subset == 0) {
                return OptionalLong.of((known & ~earning) | found);
            }
        }
    }
}
