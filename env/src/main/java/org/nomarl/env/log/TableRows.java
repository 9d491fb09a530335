package org.nomarl.env.log;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.Zones;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.env.internal.tables.FeatureColumns;
import org.nomarl.env.internal.tables.TableReader;

/** Reads the slots of a log that is a table. */
final class TableRows {
    /** The rows read ahead, to learn whether slots count from 0 or 1 and what undeclared reports hold. */
    private static final int LOOKAHEAD = 50_000;

    private static final Set<String> YES =
            Set.of("1", "true", "t", "yes", "y", "ack", "wahr", "ja", "vrai", "oui", "verdadero", "vero", "waar");
    private static final Set<String> NO =
            Set.of("0", "false", "f", "no", "n", "nack", "falsch", "nein", "faux", "non", "falso", "onwaar");

    private final Path file;
    private final TableReader table;
    private final Problem problem;
    private final Consumer<String> warnings;
    private final ActionColumns actionColumns;
    private final ArrivalColumns arrivalColumns;
    private final int subchannelColumn;
    private final int episodeColumn;
    private final int slotColumn;
    private final int blindColumn;
    private final int[] ackColumns;
    private final List<LoggedSlot> ahead = new ArrayList<>();
    private final BitSet slotsOfEpisode = new BitSet();
    private final IntSummaryStatistics slotNumbers = new IntSummaryStatistics();
    private final long salt;
    private List<Feature> features;
    private FeatureColumns featureColumns;
    private String label = "";
    private final OpenSlots open;
    private long episode;
    private int latestSlot = -1;
    private String latestSubchannel = "";
    private boolean ended;

    /** The salt keeps the episodes of different files apart. */
    TableRows(Path file, TableReader table, Problem problem, long salt, Consumer<String> warnings) {
        this.file = file;
        this.table = table;
        this.problem = problem;
        this.salt = salt;
        this.warnings = warnings;
        episode = salt;
        actionColumns = new ActionColumns(problem, table);
        arrivalColumns = new ArrivalColumns(problem, table);
        subchannelColumn = table.has(ActionColumns.SUBCHANNEL) ? table.column(ActionColumns.SUBCHANNEL) : -1;
        open = new OpenSlots(problem, actionColumns);
        episodeColumn = table.column("episode");
        slotColumn = table.column("slot");
        blindColumn = table.has("blind") ? table.column("blind") : -1;
        ackColumns = ActionColumns.perUser("ack_", problem).stream()
                .mapToInt(table::column)
                .toArray();
        List<Feature> declared = FeatureColumns.presentIn(table, problem.features());
        features = Stream.of(FeatureColumns.MEAN_SNR, Zones.FEATURE, "report_")
                .flatMap(prefix -> IntStream.range(0, problem.users().size())
                        .boxed()
                        .flatMap(user -> declared.stream()
                                .filter(feature -> feature.name().equals(prefix + (user + 1)))
                                .findFirst()
                                .or(() -> !prefix.equals(Zones.FEATURE) && table.has(prefix + (user + 1))
                                        ? Optional.of(FeatureColumns.unbounded(prefix, user))
                                        : Optional.empty())
                                .stream()))
                .collect(Collectors.toCollection(ArrayList::new));
        declared.stream()
                .filter(feature -> !features.contains(feature))
                .toList()
                .forEach(features::add);
        for (Feature feature : problem.features()) {
            String column = feature.column().name();
            boolean tellsZone = column.startsWith(Zones.FEATURE)
                    || (column.startsWith(Zones.DISTANCE)
                            && problem.users().get(feature.user()).zones().isCut());
            if (tellsZone && !table.has(column)) {
                throw table.error(
                        "user " + (feature.user() + 1) + " has zonesMeters, so the log needs a column " + column);
            }
        }
        featureColumns = new FeatureColumns(features, table);
        while (ahead.size() < LOOKAHEAD && !ended) {
            next(ahead::add);
        }
        if (ahead.isEmpty()) {
            throw table.error("the log has a header but no rows");
        }
        features = IntStream.range(0, features.size())
                .mapToObj(at -> declared.contains(features.get(at)) ? features.get(at) : asLevelsIfWhole(at))
                .toList();
        featureColumns = new FeatureColumns(features, table);
    }

    /** Makes an undeclared report discrete if its values are small whole numbers. */
    private Feature asLevelsIfWhole(int at) {
        Feature feature = features.get(at);
        double[] values =
                ahead.stream().mapToDouble(slot -> slot.features().get(at)).toArray();
        boolean levels = feature.name().startsWith("report_")
                && Arrays.stream(values).allMatch(value -> value == Math.rint(value) && value >= 0 && value < 32);
        return levels
                ? Feature.numbered(feature.name(), 1 + (int) StatUtils.max(values))
                        .ofUser(feature.user())
                : feature;
    }

    List<Feature> features() {
        return features;
    }

    boolean marksBlindRows() {
        return blindColumn >= 0;
    }

    void read(Consumer<LoggedSlot> consumer) {
        Consumer<LoggedSlot> fromOne = slot ->
                consumer.accept(slotNumbers.getMin() > 0 ? slot : slot.numbered(slot.episode(), slot.slot() + 1));
        ahead.forEach(fromOne);
        ahead.clear();
        while (!ended) {
            next(fromOne);
        }
    }

    /** Reads a row, and hands on the slots that are complete. */
    private void next(Consumer<LoggedSlot> consumer) {
        ended = !table.next();
        try {
            if (!ended) {
                parse();
            }
        } catch (InvalidInputException e) {
            if (!table.isCutShort()) {
                throw e;
            }
            warnings.accept(file + ": its last line is cut short, and was left out");
        }
        open.handOn(ended, consumer);
    }

    private void parse() {
        int slot = table.integer(
                slotColumn,
                slotNumbers.getMax() == problem.slots() ? 1 : 0,
                problem.slots() - (slotNumbers.getMin() == 0 ? 1 : 0));
        int number = actionColumns.read();
        int subchannel = actionColumns.subchannel(number);
        long served = actionColumns.served(number);
        // Loggers differ on the acknowledgement of a user at rate 0, so that column is ignored.
        long acks = problem.subchannels() > 1
                ? served
                : problem.transmission(number).users();
        for (long left = served; left != 0; left &= left - 1) {
            acks &= flag(ackColumns[Long.numberOfTrailingZeros(left)]) ? -1 : ~Long.lowestOneBit(left);
        }
        List<Double> shown = features.isEmpty()
                ? List.of()
                : Arrays.stream(featureColumns.read()).boxed().toList();
        boolean blind = blindColumn < 0 || flag(blindColumn);
        LoggedSlot row = new LoggedSlot(episode(slot, subchannel), slot, number, acks, shown, blind);
        int[] arrived = arrivalColumns.read(row.episode(), slot + (Math.min(slot, slotNumbers.getMin()) == 0 ? 1 : 0));
        open.add(arrived.length == 0 ? row : row.withArrivals(arrived), subchannel);
        slotNumbers.accept(slot);
    }

    /** The episode's number, hashed from its label. A repeated slot under one label begins another episode. */
    private long episode(int slot, int subchannel) {
        int place = slot * problem.subchannels() + subchannel;
        String named = subchannelColumn < 0 ? "" : table.cell(subchannelColumn);
        String text = table.cell(episodeColumn);
        if (!text.equals(label)) {
            label = text;
            episode = 1;
            for (int at = 0; at < text.length(); at++) {
                episode = (episode ^ text.charAt(at)) * 0x100000001b3L;
            }
            episode = salt + (Seeds.derive(episode) & TransmissionLog.LABEL_BITS);
            slotsOfEpisode.clear();
        } else if (slotsOfEpisode.get(place)) {
            if (slot == latestSlot
                    && problem.slots() > 1
                    && (problem.subchannels() > 1 || !named.equals(latestSubchannel))) {
                throw table.error(
                        problem.subchannels() > 1
                                ? "slot " + slot + " already has a row for subchannel " + (subchannel + 1)
                                : "slot " + slot
                                        + " has rows for several subchannels, but the scenario has one; set its subchannels");
            }
            episode += TransmissionLog.LABEL_BITS + 1;
            slotsOfEpisode.clear();
        }
        slotsOfEpisode.set(place);
        latestSlot = slot;
        latestSubchannel = named;
        return episode;
    }

    private boolean flag(int column) {
        String cell = table.cell(column).toLowerCase(Locale.ROOT);
        boolean yes = YES.contains(cell);
        if (yes || NO.contains(cell)) {
            return yes;
        }
        double value = Numbers.parse(cell);
        if (value != 0 && value != 1) {
            throw table.error(column, "1, 0, true or false");
        }
        return value == 1;
    }
}
