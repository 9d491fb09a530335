package org.nomarl.agents.internal.run;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.stream.IntStream;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.agents.internal.experience.BlindExperience;
import org.nomarl.agents.internal.experience.FirstLook;
import org.nomarl.agents.internal.experience.Scales;
import org.nomarl.agents.internal.experience.SharedExperience;
import org.nomarl.agents.internal.experience.Survey;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.internal.Binary;
import org.nomarl.models.internal.Episodes;

/** What a run's opening found out, and the experience that it goes on gathering. */
record Knowledge(int[] actions, History history, AckCounts counts, Scales scales) {
    private static final int LANES = 256;

    static Knowledge ofFirstLook(Environment environment, long episodes, long seed, int memory) {
        Problem problem = environment.problem();
        FirstLook look = new FirstLook(problem, seed);
        new Episodes(environment, History.none(), LANES, Seeds.derive(seed, Streams.FIRST_LOOK, Streams.CHANNEL))
                .play(episodes, look);
        History history = History.inferred(problem, memory, FirstLook.grades(problem.actions()));
        return new Knowledge(
                IntStream.range(0, problem.actions().size()).toArray(),
                history,
                new AckCounts(problem, history),
                look.scales());
    }

    static Knowledge ofSurvey(
            Environment environment, long episodes, long seed, OnlineSettings settings, Survey.Witness witness) {
        Problem problem = environment.problem();
        AckCounts surveyed = new AckCounts(problem, History.none());
        Survey survey = new Survey(problem, surveyed);
        int[] actions = survey.run(environment, episodes, seed, settings.survey(), witness);
        History history = History.of(problem, settings.memory(), survey.grades(actions));
        AckCounts counts = new AckCounts(problem, history);
        counts.addPooled(surveyed);
        return new Knowledge(actions, history, counts, Scales.ofRules(problem, actions));
    }

    SharedExperience shared(Problem problem) {
        return new BlindExperience(problem, history, counts);
    }

    void save(DataOutput out) throws IOException {
        Binary.write(out, actions);
        Binary.write(out, history.grades());
        counts.save(out);
        scales.write(out);
    }

    static Knowledge read(Checkpoints.Saved saved, Problem problem, int memory, boolean blackBox) throws IOException {
        DataInput in = saved.data();
        int[] actions = Binary.readInts(in);
        int[] grades = Binary.readInts(in);
        History history = blackBox ? History.inferred(problem, memory, grades) : History.of(problem, memory, grades);
        AckCounts counts = new AckCounts(problem, history);
        counts.restore(in);
        return new Knowledge(
                actions, history, counts, saved.version() == 1 ? Scales.ofRules(problem, actions) : Scales.read(in));
    }
}
