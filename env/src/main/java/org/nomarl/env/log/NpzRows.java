package org.nomarl.env.log;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.nomarl.env.ActionTable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.tables.NpyArray;

/** Reads the slots back out of an archive that {@link NpzLog} wrote. */
final class NpzRows {
    private final Path file;
    private final ZipFile zip;
    private final Problem problem;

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
        if ((rows >= 0 && array.rows() != rows) || array.columns() != columns || array.isStoredByColumn()) {
            throw new InvalidInputException(file + ": '" + name + "' has " + array.rows() + " rows of "
                    + array.columns() + ", where the scenario needs rows of " + columns + ", one for each action");
        }
        return array;
    }

    /** Archives of 0.1.0 hold no acknowledgements, so those are worked out from backlogs and rewards. */
    void read(long salt, Consumer<LoggedSlot> consumer) throws IOException {
        int limits = problem.limitCount();
        int width = 1 + limits + problem.features().size();
        NpyArray actions = array("actions", -1, 1);
        NpyArray states = array("observations", actions.rows(), width);
        NpyArray nexts = array("next_observations", actions.rows(), width);
        NpyArray rewards = array("rewards", actions.rows(), 1);
        NpyArray acks = zip.getEntry("acks.npy") == null ? null : array("acks", actions.rows(), 1);
        NpyArray blind = zip.getEntry("blind.npy") == null ? null : array("blind", actions.rows(), 1);
        long episode = salt;
        for (long row = 1; row <= actions.rows(); row++) {
            long action = actions.nextWhole();
            double[] state = row(states, width);
            double[] next = row(nexts, width);
            double reward = rewards.next();
            if (action < 0
                    || action >= problem.actions().size()
                    || !(state[0] >= 1 && state[0] <= problem.slots())
                    || !Arrays.stream(state).allMatch(Double::isFinite)) {
                throw new InvalidInputException(file + ", row " + row + ": its action or state is not in the scenario");
            }
            episode += state[0] == problem.slots() ? 1 : 0;
            OptionalLong heard =
                    acks != null ? OptionalLong.of(acks.nextWhole()) : inferred((int) action, state, next, reward);
            boolean chosenBlind = blind == null || blind.nextWhole() != 0;
            consumer.accept(new LoggedSlot(
                    episode,
                    problem.slots() + 1 - (int) state[0],
                    (int) action,
                    heard.orElse(0),
                    Arrays.stream(state, 1 + limits, width).boxed().toList(),
                    chosenBlind && heard.isPresent()));
        }
    }

    private static double[] row(NpyArray array, int width) throws IOException {
        double[] values = new double[width];
        for (int at = 0; at < width; at++) {
            values[at] = array.next();
        }
        return values;
    }

    /** Empty wherever the state and action could hide an acknowledgement, whatever came of them. */
    private OptionalLong inferred(int action, double[] state, double[] next, double reward) {
        ActionTable table = problem.actions();
        Set<Integer> rewards = new HashSet<>();
        long reliable = 0;
        long earning = 0;
        for (int position = 0; position < table.superposedUsers(); position++) {
            int user = table.user(action, position);
            int limit = problem.limitOfUser(user);
            if (table.rate(action, position) > 0 && limit < 0) {
                earning |= 1L << user;
            } else if (table.rate(action, position) > 0 && state[1 + limit] == 0) {
                return OptionalLong.empty();
            } else if (table.rate(action, position) == 0 || next[1 + limit] < state[1 + limit]) {
                reliable |= 1L << user;
            }
        }
        long found = 0;
        for (long subset = earning; ; subset = (subset - 1) & earning) {
            if (!rewards.add(problem.reward(action, subset))) {
                return OptionalLong.empty();
            }
            found = problem.reward(action, subset) == reward ? subset : found;
            if (subset == 0) {
                return OptionalLong.of(reliable | found);
            }
        }
    }
}
