package org.nomarl.agents.internal.run;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.stream.IntStream;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.agents.internal.experience.Binning;
import org.nomarl.agents.internal.experience.BlindExperience;
import org.nomarl.agents.internal.experience.CellExperience;
import org.nomarl.agents.internal.experience.CellSurvey;
import org.nomarl.agents.internal.experience.FirstLook;
import org.nomarl.agents.internal.experience.Scales;
import org.nomarl.agents.internal.experience.SharedExperience;
import org.nomarl.agents.internal.experience.Survey;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.internal.cells.UserGrid;
import org.nomarl.models.internal.play.Episodes;

/** What a run's opening found out, and the experience that it goes on gathering. */
record Knowledge(int[] actions, History history, AckCounts counts, Scales scales, SharedExperience experience) {
    private static final int LANES = 256;
    private static final int MOST_FIRST_LOOK_STEPS = 40_000;

    static Knowledge ofFirstLook(Environment environment, long episodes, long seed, int memory) {
        Problem problem = environment.problem();
        History history = History.inferred(problem, memory, FirstLook.grades(problem.actions()));
        AckCounts counts = new AckCounts(problem, history);
        return new Knowledge(
                IntStream.range(0, problem.actions().size()).toArray(),
                history,
                counts,
                look(environment, episodes, seed),
                new BlindExperience(problem, history, counts));
    }

    private static Scales look(Environment environment, long episodes, long seed) {
        FirstLook look = new FirstLook(environment.problem(), seed);
        new Episodes(environment, History.none(), LANES, Seeds.derive(seed, Streams.FIRST_LOOK, Streams.CHANNEL))
                .play(episodes, look);
        return look.scales();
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
        return new Knowledge(
                actions,
                history,
                counts,
                Scales.ofRules(problem, actions),
                new BlindExperience(problem, history, counts));
    }

    /** A first look sizes the features and grades the transmissions; the survey then fills the cells. */
    static Knowledge ofCellSurvey(
            Environment environment, long episodes, long seed, OnlineSettings settings, Binning binning) {
        Problem problem = environment.problem();
        long looking = Math.min(episodes / 4, 1 + MOST_FIRST_LOOK_STEPS / problem.slots());
        double[][] samples = look(environment, looking, seed).samples();
        History history = History.of(problem, settings.memory(), FirstLook.grades(problem.actions()));
        AckCounts counts = new AckCounts(problem, history);
        CellExperience experience = cellExperience(new Scales(1, samples), history, counts, binning);
        int[] actions = CellSurvey.run(
                new Episodes(environment, history, LANES, Seeds.derive(seed, Streams.SURVEY, Streams.CHANNEL)),
                episodes - looking,
                Seeds.stream(seed, Streams.SURVEY),
                counts,
                problem,
                settings.survey(),
                experience);
        experience.settle();
        return new Knowledge(
                actions,
                history,
                counts,
                new Scales(Scales.ofRules(problem, actions).rewardUnit(), samples),
                experience);
    }

    private static CellExperience cellExperience(Scales scales, History history, AckCounts counts, Binning binning) {
        Problem problem = binning.problem();
        return new CellExperience(
                new UserGrid(problem, scales.grid(problem, feature -> binning.intervals()), history),
                counts,
                binning.estimates());
    }

    void save(DataOutput out) throws IOException {
        Binary.write(out, actions);
        Binary.write(out, history.grades());
        counts.save(out);
        scales.write(out);
        experience.save(out);
    }

    static Knowledge read(Checkpoints.Saved saved, Binning binning, boolean blackBox) throws IOException {
        DataInput in = saved.data();
        Problem problem = binning.problem();
        int[] actions = Binary.readInts(in);
        int[] grades = Binary.readInts(in);
        History history = blackBox
                ? History.inferred(problem, binning.memory(), grades)
                : History.of(problem, binning.memory(), grades);
        AckCounts counts = new AckCounts(problem, history);
        counts.restore(in);
        Scales scales = saved.version() == 1 ? Scales.ofRules(problem, actions) : Scales.read(in);
        SharedExperience experience = blackBox || problem.features().isEmpty()
                ? new BlindExperience(problem, history, counts)
                : cellExperience(scales, history, counts, binning);
        experience.restore(in);
        return new Knowledge(actions, history, counts, scales, experience);
    }
}
