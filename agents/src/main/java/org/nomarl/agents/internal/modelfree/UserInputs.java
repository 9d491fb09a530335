package org.nomarl.agents.internal.modelfree;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.internal.decomposed.Layout;
import org.nomarl.models.internal.network.Codes;

/** A network's inputs for every row of a {@link Layout}: who the user is, the slots left, its state and its context. */
final class UserInputs {
    private static final int SLACK_LEVELS = 8;

    final int width;

    /** The most entries that any user's row of values has. */
    final int columns;

    /** By process, the number of its first row among all processes' rows. The last entry is the count of all. */
    final int[] firstRow;

    /** {@code [row * width + input]}. */
    final float[] all;

    private final Layout layout;
    private final Problem problem;
    private final boolean slack;
    private final int mostPackets;
    private final int detailLevels;

    UserInputs(Layout layout, boolean slack) {
        this.layout = layout;
        this.slack = slack;
        problem = layout.problem();
        List<UserProcess> processes = problem.processes();
        columns = processes.stream()
                .mapToInt(process -> layout.width(process.user()))
                .max()
                .orElse(1);
        mostPackets = processes.stream().mapToInt(UserProcess::packets).max().orElse(0);
        detailLevels = processes.stream()
                .map(Codes::detailRanges)
                .mapToInt(Codes::detailLevels)
                .max()
                .orElse(0);
        width = processes.size()
                + Codes.levels(problem.slots())
                + Codes.levels(mostPackets)
                + 1
                + SLACK_LEVELS
                + detailLevels
                + processes.stream()
                        .mapToInt(process -> features(process)
                                .map(feature -> Codes.levels(highestInterval(feature)))
                                .sum())
                        .max()
                        .orElse(0);
        firstRow = new int[processes.size() + 1];
        Arrays.setAll(firstRow, at -> at == 0 ? 0 : firstRow[at - 1] + layout.rows(processes.get(at - 1)));
        all = new float[firstRow[processes.size()] * width];
        for (UserProcess process : processes) {
            int[] ranges = Codes.detailRanges(process);
            for (int slotsLeft = 1; slotsLeft <= problem.slots(); slotsLeft++) {
                for (int state = 0; state < process.states(); state++) {
                    for (int context = 0; context < layout.contexts().count(process.user()); context++) {
                        encode(process, ranges, slotsLeft, state, context);
                    }
                }
            }
        }
    }

    int rows() {
        return firstRow[firstRow.length - 1];
    }

    private IntStream features(UserProcess process) {
        return IntStream.range(0, problem.features().size())
                .filter(at -> problem.features().get(at).user() == process.user());
    }

    private int highestInterval(int feature) {
        return layout.contexts().grid().intervalCount(feature) - 1;
    }

    private void encode(UserProcess process, int[] ranges, int slotsLeft, int state, int context) {
        int at = (firstRow[process.index()] + layout.row(process, slotsLeft, state, context)) * width;
        all[at + process.index()] = 1;
        at = Codes.thermometer(
                (float) slotsLeft,
                problem.slots(),
                all,
                at + problem.processes().size());
        at = Codes.thermometer((float) process.backlog(state), mostPackets, all, at);
        long spare = !slack || process.backlog(state) == 0 ? SLACK_LEVELS : process.slack(state, slotsLeft);
        all[at] = spare < 0 ? 1 : 0;
        at = Codes.thermometer((float) (SLACK_LEVELS - spare), SLACK_LEVELS, all, at + 1);
        Codes.details(process.details(state, slotsLeft), ranges, all, at);
        at += detailLevels;
        for (int feature : features(process).toArray()) {
            at = Codes.thermometer(
                    (float) layout.contexts().interval(context, feature), highestInterval(feature), all, at);
        }
    }
}
