package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Installs the Python package into a virtual environment of its own, and runs its linter, type checker and tests. */
class PythonIT {
    private static final Path CHECKOUT = Path.of("..").toAbsolutePath().normalize();
    private static final Path PACKAGE = CHECKOUT.resolve("python");
    private static final Path ENVIRONMENT = Path.of("target/python").toAbsolutePath();
    private static final boolean CLIENTS = Boolean.getBoolean("clients");

    private static Cli run(Object... command) throws Exception {
        Path output = Files.createTempFile(Path.of("target"), "python", ".log");
        ProcessBuilder builder = new ProcessBuilder(
                        Arrays.stream(command).map(Object::toString).toList())
                .directory(PACKAGE.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment()
                .putAll(Map.of(
                        "NOMARL_JARS",
                        Path.of("target/unpacked/noma/lib").toAbsolutePath().toString(),
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "PYTHONDONTWRITEBYTECODE",
                        "1"));
        return new Cli(builder.start().waitFor(), Files.readString(output), "");
    }

    private static void python(Object... arguments) throws Exception {
        Path python = ENVIRONMENT.resolve(File.separatorChar == '\\' ? "Scripts/python.exe" : "bin/python");
        Cli done = run(
                Stream.concat(Stream.of(python, "-m"), Arrays.stream(arguments)).toArray());
        assertThat(done.exitCode()).as(done.out()).isZero();
    }

    private static Optional<String> interpreter() throws Exception {
        for (String name : List.of("python3", "python")) {
            try {
                if (run(name, "-c", "import ensurepip, sys; sys.exit(sys.version_info < (3, 10))")
                                .exitCode()
                        == 0) {
                    return Optional.of(name);
                }
            } catch (IOException notInstalled) {
                // The next name may be.
            }
        }
        return Optional.empty();
    }

    @Test
    void thePackagePassesItsChecks() throws Exception {
        Optional<String> interpreter = interpreter();
        if (interpreter.isEmpty()) {
            String reason = "SKIPPING the Python checks: they need Python 3.10 or later, with venv, on the PATH";
            System.err.println(reason);
            assertThat(Boolean.getBoolean("python")).as(reason).isFalse();
            org.junit.jupiter.api.Assumptions.abort(reason);
        }
        assertThat(run(interpreter.orElseThrow(), "-m", "venv", ENVIRONMENT).exitCode())
                .isZero();
        python("pip", "install", "--quiet", CLIENTS ? ".[test,clients]" : ".[test]");

        python("ruff", "check", "--no-cache", "--config", "pyproject.toml", CHECKOUT);
        python("ruff", "format", "--no-cache", "--config", "pyproject.toml", "--check", "--exclude", "*.md", CHECKOUT);
        python("mypy", "--cache-dir", ENVIRONMENT.resolve("mypy"));
        python("pytest", CLIENTS ? "--clients" : "--quiet");
    }
}
