package org.nomarl.agents.internal.torch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TorchOfflineTest {
    /** Run in a JVM of its own, where nothing else has set the properties. It loads no engine. */
    static final class WarmUp {
        public static void main(String[] arguments) throws ClassNotFoundException {
            boolean before = ai.djl.util.Utils.isOfflineMode();
            Class.forName(Torch.class.getName());
            System.out.print(
                    before + " " + ai.djl.util.Utils.isOfflineMode() + " " + System.getProperty("OPT_OUT_TRACKING"));
        }
    }

    @Test
    void djlIsOfflineBeforeItsEngineCanLoad() throws Exception {
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                WarmUp.class.getName());
        builder.environment().remove("DJL_OFFLINE");
        assertThat(new String(builder.start().getInputStream().readAllBytes(), UTF_8))
                .isEqualTo("false true true");
    }
}
