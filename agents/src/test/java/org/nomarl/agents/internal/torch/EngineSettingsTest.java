package org.nomarl.agents.internal.torch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.InvalidInputException;

/** Inspects what DJL decides, in a JVM of its own. No engine is loaded, so nothing can call out. */
class EngineSettingsTest {
    @TempDir
    Path folder;

    static final class WarmUp {
        public static void main(String[] arguments) throws ClassNotFoundException {
            Class.forName(Torch.class.getName());
            try {
                System.out.print(EngineEnvironment.hidden(() ->
                        "cache " + NativeCache.prepare() + "; offline " + ai.djl.util.Utils.isOfflineMode() + "; sees "
                                + EngineEnvironment.STEERING.stream()
                                        .filter(name -> ai.djl.util.Utils.getEnvOrSystemProperty(name) != null)
                                        .map(name -> name + "=" + ai.djl.util.Utils.getEnvOrSystemProperty(name))
                                        .toList()));
                System.out.print("; afterwards " + System.getenv("PYTORCH_VERSION"));
            } catch (InvalidInputException refusal) {
                System.out.print(refusal.getMessage());
            }
        }
    }

    private static String decisions(Map<String, String> variables) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dai.djl.offline=true",
                "-DOPT_OUT_TRACKING=true",
                "-cp",
                System.getProperty("java.class.path"),
                WarmUp.class.getName());
        builder.environment().keySet().removeAll(EngineEnvironment.STEERING);
        builder.environment().putAll(variables);
        return new String(builder.start().getInputStream().readAllBytes(), UTF_8);
    }

    @Test
    void noVariableSteersDjl() throws IOException {
        Map<String, String> variables = new HashMap<>(Map.of("DJL_CACHE_DIR", folder.toString()));
        EngineEnvironment.STEERING.forEach(name -> variables.put(name, "false"));
        variables.put("PYTORCH_VERSION", "2.1.0");
        assertThat(decisions(variables))
                .isEqualTo("cache " + folder + "; offline true; sees [OPT_OUT_TRACKING=true]; afterwards 2.1.0");
    }

    @Test
    void aCacheThatCannotBeWrittenIsNamedWithTheRemedy() throws IOException {
        Path blocked = Files.createFile(folder.resolve("file")).resolve("cache");
        assertThat(decisions(Map.of("DJL_CACHE_DIR", blocked.toString())))
                .contains("cannot be unpacked into " + blocked, "set DJL_CACHE_DIR");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aCacheThatOthersCanWriteToIsRefused() throws IOException {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
        assertThat(decisions(Map.of("DJL_CACHE_DIR", folder.toString()))).contains("other users can write to it");
    }
}
