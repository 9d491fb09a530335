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
    private static final Path PYTHON =
            ENVIRONMENT.resolve(File.separatorChar == '\\' ? "Scripts/python.exe" : "bin/python");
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
                        "JAVA_OPTS",
                        Installation.SHORT_LIVED));
        return new Cli(builder.start().waitFor(), Files.readString(output), "");
    }

    private static void python(Object... arguments) throws Exception {
        succeed(Stream.concat(Stream.of(PYTHON, "-m"), Arrays.stream(arguments)).toArray());
    }

    private static void succeed(Object... command) throws Exception {
        Cli done = run(command);
        assertThat(done.exitCode()).as(done.out()).isZero();
    }

    /** Giving the environment a pip of its own takes seconds, so the interpreter's is used where it can be. */
    private static void install(String interpreter) throws Exception {
        succeed(interpreter, "-m", "venv", "--without-pip", ENVIRONMENT);
        String wanted = CLIENTS ? ".[test,clients]" : ".[test]";
        if (run(interpreter, "-m", "pip", "--python", PYTHON, "install", "--quiet", "--no-compile", wanted)
                        .exitCode()
                != 0) {
            succeed(interpreter, "-m", "venv", ENVIRONMENT);
            python("pip", "install", "--quiet", "--no-compile", wanted);
        }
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
        install(interpreter.orElseThrow());

        python("ruff", "check", "--no-cache", "--config", "pyproject.toml", CHECKOUT);
        python("ruff", "format", "--no-cache", "--config", "pyproject.toml", "--check", "--exclude", "*.md", CHECKOUT);
        python("mypy", "--cache-dir", ENVIRONMENT.resolve("mypy"));
        python("pytest", CLIENTS ? "--clients" : "--quiet");
    }
}
