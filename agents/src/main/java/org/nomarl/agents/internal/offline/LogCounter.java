package org.nomarl.agents.internal.offline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.agents.internal.experience.Binning;
import org.nomarl.agents.internal.experience.BlindExperience;
import org.nomarl.agents.internal.experience.CellExperience;
import org.nomarl.agents.internal.experience.Scales;
import org.nomarl.agents.internal.experience.SharedExperience;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.models.History;
import org.nomarl.models.internal.AckPatterns;
import org.nomarl.models.internal.cells.UserGrid;

/** Streams a log's slots into counts. */
final class LogCounter implements Consumer<LoggedSlot> {
    /** Continuous features are cut into intervals by their values in this many first rows. */
    private static final int SCALING_ROWS = 8192;

    private static final int MOST_STRATA = 200_000;

    private final Problem problem;
    private final List<AckCounts> folds;
    private final AckCounts whole;
    private final EpisodeSample sample = new EpisodeSample();
    private final Map<List<Integer>, double[]> strata = new HashMap<>();
    private final List<LoggedSlot> waiting = new ArrayList<>();
    private List<CellExperience> cellFolds = List.of();
    private @Nullable UserGrid cells;
    private Scales scales = new Scales(1, new double[0][]);
    private long slots;
    private long blindSlots;

    LogCounter(Problem problem) {
        this.problem = problem;
        folds = Stream.generate(() -> new AckCounts(problem, History.none()))
                .limit(LogCounts.FOLDS)
                .toList();
        whole = new AckCounts(problem, History.none());
    }

    @Override
    public void accept(LoggedSlot slot) {
        if (cells != null) {
            count(cells, slot);
            return;
        }
        waiting.add(slot);
        if (waiting.size() == SCALING_ROWS) {
            layOut();
        }
    }

    private UserGrid layOut() {
        Binning binning = new Binning(problem, 0, true, 0);
        if (!problem.features().isEmpty()) {
            binning.obstacle().ifPresent(reason -> {
                throw new InvalidInputException("the log's reports cannot be used, because " + reason);
            });
            binning.checkTable();
        }
        scales = new Scales(
                1,
                IntStream.range(0, problem.features().size())
                        .mapToObj(feature -> waiting.stream()
                                .mapToDouble(slot -> slot.features().get(feature))
                                .sorted()
                                .toArray())
                        .toArray(double[][]::new));
        UserGrid grid = new UserGrid(problem, scales.grid(problem, feature -> binning.intervals()), History.none());
        cellFolds = problem.features().isEmpty()
                ? List.of()
                : folds.stream()
                        .map(fold -> new CellExperience(grid, fold, true))
                        .toList();
        cells = grid;
        waiting.forEach(slot -> count(grid, slot));
        return grid;
    }

    /** Episodes stay whole where reports link their slots. Otherwise each action is dealt round in turn, so that every fold gets its share of the rare ones. */
    private int foldOf(LoggedSlot slot) {
        return (int) ((cellFolds.isEmpty()
                        ? (long) whole.tries(0, slot.action())
                        : EpisodeSample.hash(slot) >>> Integer.SIZE)
                % LogCounts.FOLDS);
    }

    private void count(UserGrid grid, LoggedSlot slot) {
        slots++;
        sample.add(slot);
        if (!slot.blind()) {
            return;
        }
        blindSlots++;
        int fold = foldOf(slot);
        folds.get(fold).add(0, slot.action(), slot.acks());
        whole.add(0, slot.action(), slot.acks());
        if (!cellFolds.isEmpty()) {
            State shown = slot.showing(problem.initialState());
            cellFolds.get(fold).countSlot(shown, slot.action(), slot.acks());
            List<Integer> stratum = List.of(slot.action(), grid.grid().cell(shown));
            if (strata.size() < MOST_STRATA || strata.containsKey(stratum)) {
                strata.computeIfAbsent(
                                stratum,
                                unused -> new double[1 << problem.actions().superposedUsers()])[
                        AckPatterns.of(problem.actions(), slot.action(), slot.acks())]++;
            }
        }
    }

    /** A log is {@code marked} if it says which rows were chosen blind. */
    LogCounts finish(boolean marked, List<String> readingWarnings) {
        UserGrid grid = cells != null ? cells : layOut();
        if (blindSlots == 0) {
            throw new InvalidInputException(
                    "no row of the log was chosen blind, so it can show nothing about any policy; log some slots with random actions");
        }
        List<List<LoggedSlot>> runs = sample.runs();
        if (cellFolds.isEmpty()) {
            IntStream.range(0, problem.actions().size())
                    .forEach(action -> strata.put(List.of(action), whole.row(0, action)));
        }
        for (List<LoggedSlot> run : cellFolds.isEmpty() ? List.<List<LoggedSlot>>of() : runs) {
            for (int at = 0; at + 1 < run.size(); at++) {
                LoggedSlot slot = run.get(at);
                cellFolds
                        .get(foldOf(slot))
                        .countMove(
                                slot.showing(problem.initialState()),
                                slot.action(),
                                slot.acks(),
                                run.get(at + 1).showing(problem.initialState()),
                                slot.blind());
            }
        }
        List<SharedExperience> parts = cellFolds.isEmpty()
                ? folds.stream()
                        .<SharedExperience>map(fold -> new BlindExperience(problem, History.none(), fold))
                        .toList()
                : List.copyOf(cellFolds);
        CellExperience all = cellFolds.isEmpty() ? null : CellExperience.merged(cellFolds, whole);
        cellFolds.forEach(fold -> fold.settleAs(requireNonNull(all)));
        Optional<String> memory = runs.isEmpty() && problem.slots() > 1 && slots > 1
                ? Optional.of(
                        "the log holds no two successive slots of one episode, so it cannot show that they are not correlated")
                : new LogChecks(grid, runs, user -> all != null && all.bands(user) > 1).memory();
        return new LogCounts(
                problem,
                scales,
                parts,
                all != null ? all : new BlindExperience(problem, History.none(), whole),
                slots,
                new LogCounts.Findings(
                        marked,
                        blindSlots,
                        memory,
                        LogChecks.jointSuccess(problem, strata),
                        marked ? Optional.empty() : LogChecks.frequencyFollowsSuccess(whole),
                        readingWarnings));
    }
}
