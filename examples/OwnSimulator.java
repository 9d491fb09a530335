import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Environment;
import org.nomarl.env.EnvironmentContract;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;

/** A simulator of your own: a lorry shadows the reliable user in some episodes, and the reward charges for power. */
public final class OwnSimulator implements Environment {
    private static final double PRICE_OF_POWER = 0.2;

    private final Scenario road = Scenarios.example("road");
    private final Receiver receiver = new Receiver(road);
    private final Problem problem = road.problem().withFeatures(List.of(Feature.numbered("lorry", 2)));
    private final double[] powers = IntStream.range(0, problem.actionCount())
            .mapToDouble(action -> problem.actions().get(action).powers().stream()
                    .mapToDouble(share -> share)
                    .sum())
            .toArray();
    private final Random random = new Random(0);
    private State state = problem.initialState();
    private double lorry;

    @Override
    public Problem problem() {
        return problem;
    }

    @Override
    public State reset(long seed) {
        random.setSeed(seed);
        return reset();
    }

    @Override
    public State reset() {
        lorry = random.nextDouble() < 0.3 ? 1 : 0;
        state = problem.initialState().withFeatures(lorry);
        return state;
    }

    @Override
    public Step step(int action) {
        if (state.slotsLeft() == 0) {
            throw new IllegalStateException("the episode has ended");
        }
        double[] gains = {random.nextExponential() * (lorry == 1 ? 0.25 : 1), random.nextExponential()};
        Step step =
                Step.of(problem, state, action, receiver.acks(action, gains)).withFeatures(lorry);
        state = step.state();
        return step.withReward(step.reward() - PRICE_OF_POWER * powers[action]);
    }

    public static void main(String[] arguments) {
        EnvironmentContract.verify(new OwnSimulator());
        // The trainer finds that the reward leaves the usual rules, and goes on model-free.
        TrainingResult result = Trainer.of("q-learning", Settings.defaults().with("steps", 20_000_000))
                .train(new OwnSimulator(), TrainingListener.silent());
        System.out.println("confirmed " + result.confirmed() + ", model-free " + result.blackBox() + ", reward "
                + result.estimate().throughput());
    }
}
