import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.ExactSolver;

/** A network of your own under DQN, scored against the optimum. */
public final class OwnNetwork {
    private OwnNetwork() {}

    static Block gated(int inputs, int outputs) {
        return new SequentialBlock()
                .add(Linear.builder().setUnits(64).build())
                .addSingleton(signal -> signal.mul(Activation.sigmoid(signal)))
                .add(Linear.builder().setUnits(outputs).build());
    }

    public static void main(String[] arguments) {
        Scenario scenario = Scenarios.example("paper");
        TrainingResult result = Trainer.of("dqn", Settings.defaults().with("updates", 2000))
                .withNetwork(OwnNetwork::gated)
                .train(new NomaEnvironment(scenario), TrainingListener.silent());
        double share = new ExactScorer(scenario).score(result.policy()).throughput()
                / new ExactSolver(scenario).optimal().score().throughput();
        System.out.println("confirmed " + result.confirmed() + ", " + share + " of the optimum");
    }
}
