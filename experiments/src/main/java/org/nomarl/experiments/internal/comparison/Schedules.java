package org.nomarl.experiments.internal.comparison;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.experiments.internal.chart.Schedule;
import org.nomarl.models.Mixture;

/** Plays one episode of a policy, to be drawn. For a given seed, every policy meets the same channel. */
public final class Schedules {
    private Schedules() {}

    public static Schedule of(Scenario scenario, String method, Optional<Mixture> policy, long seed) {
        Problem problem = scenario.problem();
        int places = problem.actions().superposedUsers();
        List<Schedule.Sent> sent = new ArrayList<>();
        List<State> states = new ArrayList<>(List.of(problem.initialState()));
        for (LoggedSlot slot : policy.map(known -> new SimulatedLog(scenario, known, 0, problem.slots(), seed))
                .orElseGet(() -> SimulatedLog.random(scenario, problem.slots(), seed))) {
            JointAction action = slot.played(problem);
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
            states.add(problem.next(states.get(states.size() - 1), action, slot.acks()));
        }
        return new Schedule(
                "schedule-"
                        + method.replaceFirst(" \\(.*", "")
                                .toLowerCase(Locale.ROOT)
                                .replaceAll("[^a-z0-9]+", "-"),
                "One episode's schedule: " + method,
                "Above, the users on each subchannel, in decoding order from the top. Below, each reliable user's packets left before each slot, dark where it is served.",
                problem.slots(),
                problem.subchannels(),
                places,
                sent,
                problem.processes().stream()
                        .map(process -> new Schedule.Backlog(
                                process.user(),
                                states.stream()
                                        .map(state -> process.backlog(state.of(process)))
                                        .toList()))
                        .toList());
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
                                schedule.backlogs().stream()
                                        .flatMap(own -> own.packets().stream())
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
            throw node.error("the schedule does not match the scenario");
        }
        return new Schedule(
                node.get("id").text().replaceAll("[^a-z0-9-]", "-"),
                node.get("title").text(),
                node.get("caption").text(),
                problem.slots(),
                problem.subchannels(),
                problem.actions().superposedUsers(),
                IntStream.iterate(0, at -> at < sent.length, at -> at + 6)
                        .mapToObj(at -> new Schedule.Sent(
                                sent[at], sent[at + 1], sent[at + 2], sent[at + 3], sent[at + 4], sent[at + 5] == 1))
                        .toList(),
                problem.processes().stream()
                        .map(process -> new Schedule.Backlog(
                                process.user(), left.subList(process.index() * length, (process.index() + 1) * length)))
                        .toList());
    }
}
