import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.nomarl.agents.Round;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Task;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.Transition;
import org.nomarl.agents.TransitionAgent;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.State;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;

/** An agent of your own, which learns by Monte Carlo returns. The trainer moves the multipliers, mixes and confirms. */
public final class OwnAgent implements TransitionAgent {
    private static final double EXPLORATION = 0.1;
    private static final double STEP_SIZE = 0.02;

    private final Map<State, double[]> values = new HashMap<>();
    private final Deque<Transition> episode = new ArrayDeque<>();
    private Task task;
    private Lagrangian lagrangian;

    @Override
    public void start(Task task) {
        this.task = task;
    }

    @Override
    public void beginRound(Round round) {
        lagrangian = round.lagrangian();
    }

    @Override
    public int act(State state, int history, Round round) {
        return round.random().nextDouble() < EXPLORATION
                ? task.actions()[round.random().nextInt(task.actions().length)]
                : best(state);
    }

    @Override
    public void observe(Transition slot) {
        episode.push(slot);
        double toCome = 0;
        while (slot.terminated() && !episode.isEmpty()) {
            Transition visit = episode.pop();
            toCome += lagrangian.of(visit.reward(), visit.costs());
            double[] row = row(visit.state());
            row[visit.action()] += STEP_SIZE * (toCome - row[visit.action()]);
        }
    }

    /** Called once a round. It returns the loss, for agents that have one. */
    @Override
    public double learn(Round round) {
        return 0;
    }

    @Override
    public Policy greedyPolicy() {
        return TablePolicy.of(task.problem(), task.history(), (state, history) -> best(state));
    }

    private double[] row(State state) {
        return values.computeIfAbsent(
                state, unseen -> new double[task.problem().actions().size()]);
    }

    private int best(State state) {
        double[] row = row(state);
        int best = task.actions()[0];
        for (int action : task.actions()) {
            best = row[action] > row[best] ? action : best;
        }
        return best;
    }

    public static void main(String[] arguments) {
        TrainingResult result = Trainer.of("monte-carlo", OwnAgent::new, Settings.defaults())
                .train(new NomaEnvironment(Scenarios.example("paper")), TrainingListener.silent());
        System.out.println(
                "confirmed " + result.confirmed() + ", " + result.estimate().throughput() + " packets");
    }
}
