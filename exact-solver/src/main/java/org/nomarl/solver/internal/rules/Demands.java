package org.nomarl.solver.internal.rules;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.User;
import org.nomarl.env.internal.UserProcess;

/** What each user asks of a scheduler. Messages and status updates are both put as packets with a deadline. */
public final class Demands {
    /**
     * The demands in one slot. Every array is {@code [user]}.
     *
     * @param packets the packets that can still help the user
     * @param dues the slots until its earliest deadline that can still be met, counting this one
     * @param slotsNeeded the slots that it needs by then if none fails; 0 for a status user who is still fresh
     * @param staleness a status user's age over its update period, and 0 for any other user
     */
    public record Pending(int[] packets, double[] dues, double[] slotsNeeded, double[] staleness) {}

    private final Problem problem;
    private final int[] maxRates;
    private final double[] importances;

    /** {@code [user]}, the slots between a status user's updates that its limit or weight suggests; 0 for others. */
    private final double[] periods;

    public Demands(Problem problem) {
        this.problem = problem;
        maxRates = problem.users().stream().mapToInt(User::maxRate).toArray();
        importances = problem.users().stream()
                .mapToDouble(user -> user.weight() / problem.weightScale())
                .toArray();
        Arrays.stream(problem.statedLimits())
                .mapToObj(problem.limits()::get)
                .filter(limit -> limit.profile().chargedByProcess())
                .forEach(limit -> importances[limit.user()] = 1);
        double roots = problem.users().stream()
                .filter(User::status)
                .mapToDouble(user -> Math.sqrt(user.weight()))
                .sum();
        periods = problem.users().stream()
                .mapToDouble(user -> user.status() ? period(user, roots / problem.subchannels()) : 0)
                .toArray();
    }

    /**
     * An update in every n slots gives a mean age of (n + 1) / 2. A weighted sum of such ages is least when each user's
     * share of the slots is proportional to the root of its weight.
     */
    private static double period(User user, double rootsPerSubchannel) {
        double forLimit = 2 * user.maxMeanAge() - 1;
        return user.weight() == 0 ? forLimit : Math.min(forLimit, rootsPerSubchannel / Math.sqrt(user.weight()));
    }

    /** The user's weight over the largest one, or 1 if its outage or age is limited. */
    public double importance(int user) {
        return importances[user];
    }

    /** The demands in this state, with each status user's period divided by its {@code priority}. */
    public Pending in(State state, IntToDoubleFunction priority) {
        int users = maxRates.length;
        Pending pending = new Pending(maxRates.clone(), new double[users], new double[users], new double[users]);
        Arrays.fill(pending.dues(), state.slotsLeft());
        for (UserProcess process : problem.processes()) {
            int user = process.user();
            pending.packets()[user] = 0;
            if (periods[user] > 0) {
                addUpdate(pending, process, state, periods[user] / priority.applyAsDouble(user));
            } else if (state.isOpen(process)) {
                addMessages(pending, process, state);
            }
        }
        return pending;
    }

    /** An update is needed once the age reaches the period, and due at twice that. None helps in the last slot. */
    private static void addUpdate(Pending pending, UserProcess process, State state, double period) {
        int user = process.user();
        int age = process.backlog(state.of(process));
        if (state.slotsLeft() > 1 && process.maxRate() > 0) {
            pending.packets()[user] = 1;
            pending.dues()[user] = 2 * period - age + 1;
            pending.slotsNeeded()[user] = age >= period ? 1 : 0;
            pending.staleness()[user] = age / period;
        }
    }

    /** Packets go to the oldest message, so a hopeless one counts only where a later one waits behind it. */
    private static void addMessages(Pending pending, UserProcess process, State state) {
        int user = process.user();
        int packets = 0;
        for (UserProcess.Waiting message : process.waiting(state.of(process), state.slotsLeft())) {
            packets += message.packets();
            if (packets <= process.capacity(message.due())) {
                pending.packets()[user] = packets;
                pending.dues()[user] = Math.min(pending.dues()[user], message.due());
                double laterSlots = message.due() - pending.dues()[user];
                int slots = (packets - 1) / process.maxRate() + 1;
                pending.slotsNeeded()[user] = Math.max(pending.slotsNeeded()[user], slots - laterSlots);
            }
        }
    }

    /** The slots to spare before the user's deadline, after its {@code own} and the {@code needs} due no later. */
    public double spareSlots(Pending pending, int user, double own, double[] needs) {
        double load = 0;
        for (int other = 0; other < needs.length; other++) {
            load += pending.dues()[other] <= pending.dues()[user] ? needs[other] : 0;
        }
        return pending.dues()[user] - Math.max(own, load / problem.subchannels());
    }
}
