package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.math.NumberUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.documents.Node;

/** Per-user policies for {@code rush}, played with one reliable vehicle fewer or more. */
class OtherTrafficTest {
    @TempDir
    Path folder;

    private Path rushWith(String name, UnaryOperator<ArrayNode> change) throws IOException {
        ObjectNode rush = (ObjectNode)
                new ObjectMapper().readTree(Scenarios.example("rush").toJson());
        rush.set("users", change.apply(rush.withArray("users")));
        return Files.writeString(folder.resolve(name), rush.toString());
    }

    private static ArrayNode withoutTheFirst(ArrayNode users) {
        users.remove(0);
        return users;
    }

    @Test
    @Tag("long")
    void aNetworkEarnsMoreWithFewerVehiclesAndSaysThatNothingIsConfirmed() throws IOException {
        Path run = folder.resolve("run");
        Cli.run(
                        "train",
                        "rush",
                        "--agent",
                        "dqn",
                        "--steps",
                        300_000,
                        "--set",
                        "rounds=40",
                        "--set",
                        "updates=300",
                        "--set",
                        "form=per-user",
                        "--no-share",
                        "--out",
                        run)
                .assertDoneOrRefused("rush", "");

        Node own = Cli.json("evaluate", "rush", run, "--episodes", 2000, "--no-share");
        Cli fewer = Cli.run(
                "evaluate",
                rushWith("fewer.json", OtherTrafficTest::withoutTheFirst),
                run,
                "--episodes",
                2000,
                "--no-share",
                "--json");

        assertThat(fewer.err())
                .contains("other traffic", "users 1 to 9 are played as its users 2, 3,", "does not carry over");
        assertThat(fewer.result(0).get("outage").numbers()).hasSize(7);
        assertThat(NumberUtils.max(fewer.result(0).get("outage").numbers())).isLessThan(0.1);
        assertThat(fewer.result(0).get("throughput").number())
                .isGreaterThan(own.get("throughput").number() + 1);
    }

    @Test
    void aJointPolicySaysWhatWouldCarryOver() {
        Cli.json("solve", "road", "--out", folder.resolve("plan.json"));

        Cli.run("evaluate", "rush", folder.resolve("plan.json")).assertRefused("2 against 10", "form=per-user");
    }

    @Test
    void aFurtherVehicleIsServedIfThePolicyKnowsItsKind() throws IOException {
        Path plan = folder.resolve("plan.json");
        Cli.json("solve", "rush", "--effort", 0.05, "--out", plan);

        Node more = Cli.json(
                "evaluate",
                rushWith("more.json", users -> users.insert(0, users.get(0))),
                plan,
                "--episodes",
                2000,
                "--no-share");
        Path strange = rushWith(
                "strange.json",
                users -> users.insert(0, users.get(0).<ObjectNode>deepCopy().put("packets", 1)));

        assertThat(more.get("outage").numbers()).hasSize(9);
        assertThat(more.get("outage").numbers()[0]).isLessThan(0.5);
        Cli.run("evaluate", strange, plan).assertRefused("plan.json", "kind, packets and rates of user 1");
    }
}
