package org.nomarl.env.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Facts about this build, and its bundled text. */
public final class Build {
    private Build() {}

    public static String version() {
        return resource(Build.class, "build.properties").strip().replace("version=", "");
    }

    public static String resource(Class<?> owner, String name) {
        try (InputStream stream = requireNonNull(owner.getResourceAsStream(name), name)) {
            return new String(stream.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
