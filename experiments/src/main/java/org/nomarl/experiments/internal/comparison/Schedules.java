package org.nomarl.experiments.internal.comparison;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.experiments.internal.chart.Schedule;
import org.nomarl.models.Mixture;

/** Plays one episode of a policy, to be drawn. For a given seed, every policy meets the same channel. */
public final class Schedules {
    private static final String MISMATCH = "the schedule does not match the scenario";

    private Schedules() {}

    public static Schedule of(Scenario scenario, String method, Optional<Mixture> policy, long seed) {
        Problem problem = scenario.problem();

        List<Schedule.Sent> sent = new ArrayList<>();
        List<State> states = new ArrayList<>();
        // Each process's state after the latest slot's deliveries.
        int[] after = problem.beforeStart().processStates();
        for (LoggedSlot slot : policy.map(known -> new SimulatedLog(scenario, known, 0, problem.slots(), seed))
                .orElseGet(() -> SimulatedLog.random(scenario, problem.slots(), seed))) {
            JointAction action = slot.played(problem);
            State state = advanced(problem, after, problem.slots() - states.size(), slot.arrivals());
            states.add(state);
            for (int subchannel = 0; subchannel < action.transmissions().size(); subchannel++) {
                List<Signal> signals = action.transmissions().get(subchannel).signals();
                for (Signal signal : signals) {
                    sent.add(new Schedule.Sent(
                            states.size() - 1,
                            subchannel,
                            signals.indexOf(signal),
                            signal.user(),
                            signal.rate(),
                            signal.isAcknowledged(slot.acks())));
                }
            }
            after = problem.afterstates(state, action, slot.acks());
        }
        states.add(advanced(problem, after, 0, new int[0]));
        return new Schedule(
                "schedule-" + Entry.fileName(method.replaceFirst(" \\(model-.*", "")),
                "One episode's schedule: " + method,
                "Above, the users on each subchannel, in decoding order from the top. Below, "
                        + (problem.limitCount() == 0
                                ? "each status user's age"
                                : "each reliable user's packets left"
                                        + (problem.processes().size() > problem.limitCount()
                                                ? " and each status user's age"
                                                : ""))
                        + " before each slot, dark where it is served.",
                problem.slots(),
                problem.subchannels(),
                problem.actions().superposedUsers(),
                !problem.evolving().isEmpty(),
                sent,
                problem.processes().stream()
                        .map(process -> row(
                                problem,
                                process,
                                sent,
                                states.stream()
                                        .map(state -> process.backlog(state.of(process)))
                                        .toList()))
                        .toList());
    }

    private static State advanced(Problem problem, int[] after, int slotsLeft, int[] arrived) {
        return problem.state(
                slotsLeft,
                problem.processes().stream()
                        .mapToInt(process -> process.advance(
                                after[process.index()],
                                slotsLeft,
                                process.index() < arrived.length ? arrived[process.index()] : 0))
                        .toArray());
    }

    /** Finds a user's messages by replaying its process. What the deliveries and expiries do not explain has arrived. */
    private static Schedule.Row row(
            Problem problem, UserProcess process, List<Schedule.Sent> sent, List<Integer> levels) {
        boolean status = problem.users().get(process.user()).status();
        Map<Integer, Integer> delivered = new HashMap<>();
        sent.stream()
                .filter(one -> one.user() == process.user())
                .forEach(one -> delivered.put(one.slot(), one.acknowledged() ? one.rate() : 0));
        List<Schedule.Message> messages = new ArrayList<>();
        int[] arrived = new int[problem.slots()];
        int after = process.start();
        int lastServed = -1;
        for (int slot = 0; slot < problem.slots() && !status; slot++) {
            int slotsLeft = problem.slots() - slot;
            int packets = levels.get(slot) - process.backlog(process.advance(after, slotsLeft, 0));
            if (packets != 0
                    && !(process.sizes().contains(packets) && process.arrivalProbability(after, slotsLeft) > 0)) {
                throw new InvalidInputException(MISMATCH);
            }
            arrived[slot] = slot == 0 ? levels.get(0) : packets;
            after = process.afterDelivery(process.advance(after, slotsLeft, packets), delivered.getOrDefault(slot, 0));
            lastServed = delivered.containsKey(slot) ? slot : lastServed;
            int arrival = slot + 1 - process.deadline(problem.slots());
            if (arrival >= 0 && arrived[arrival] > 0) {
                boolean lost = process.waiting(after, slotsLeft).stream().anyMatch(message -> message.due() == 1);
                messages.add(new Schedule.Message(
                        arrival,
                        slot,
                        arrived[arrival],
                        !lost
                                ? Schedule.Fate.DELIVERED
                                : lastServed < arrival ? Schedule.Fate.DROPPED : Schedule.Fate.LOST));
            }
        }
        return new Schedule.Row(process.user(), status, levels, messages);
    }

    static Json json(Schedule schedule) {
        return new Json()
                .put("id", schedule.id())
                .put("title", schedule.title())
                .put("caption", schedule.caption())
                .put(
                        "sent",
                        Binary.pack(out -> Binary.write(
                                out,
                                schedule.sent().stream()
                                        .flatMapToInt(one -> IntStream.of(
                                                one.slot(),
                                                one.subchannel(),
                                                one.place(),
                                                one.user(),
                                                one.rate(),
                                                one.acknowledged() ? 1 : 0))
                                        .toArray())))
                .put(
                        "backlogs",
                        Binary.pack(out -> Binary.write(
                                out,
                                schedule.rows().stream()
                                        .flatMap(own -> own.levels().stream())
                                        .mapToInt(packets -> packets)
                                        .toArray())));
    }

    static Schedule read(Node node, Problem problem) {
        int[] sent = Binary.unpack(node.get("sent"), Binary::readInts);
        List<Integer> left = Arrays.stream(Binary.unpack(node.get("backlogs"), Binary::readInts))
                .boxed()
                .toList();
        int length = problem.slots() + 1;
        if (left.size() != length * problem.processes().size() || sent.length % 6 != 0) {
            throw node.error(MISMATCH);
        }
        List<Schedule.Sent> signals = IntStream.iterate(0, at -> at < sent.length, at -> at + 6)
                .mapToObj(at -> new Schedule.Sent(
                        sent[at], sent[at + 1], sent[at + 2], sent[at + 3], sent[at + 4], sent[at + 5] == 1))
                .toList();
        if (Arrays.stream(sent).anyMatch(value -> value < 0)
                || signals.stream().anyMatch(one -> one.slot() >= problem.slots())) {
            throw node.error(MISMATCH);
        }
        return new Schedule(
                node.get("id").text().replaceAll("[^a-z0-9-]", "-"),
                node.get("title").text(),
                node.get("caption").text(),
                problem.slots(),
                problem.subchannels(),
                problem.actions().superposedUsers(),
                !problem.evolving().isEmpty(),
                signals,
                node.build(() -> problem.processes().stream()
                        .map(process -> row(
                                problem,
                                process,
                                signals,
                                left.subList(process.index() * length, (process.index() + 1) * length)))
                        .toList()));
    }
}
