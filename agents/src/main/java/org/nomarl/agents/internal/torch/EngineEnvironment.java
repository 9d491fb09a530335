package org.nomarl.agents.internal.torch;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.nomarl.env.InvalidInputException;

/** Keeps the process's environment variables from steering DJL, which reads them ahead of any property. */
final class EngineEnvironment {
    /** Each of these can make DJL use the network, download a library, or fail to load the bundled one. */
    static final List<String> STEERING = List.of(
            "DJL_OFFLINE",
            "OPT_OUT_TRACKING",
            "DJL_DEFAULT_ENGINE",
            "PYTORCH_VERSION",
            "PYTORCH_FLAVOR",
            "PYTORCH_PRECXX11",
            "PYTORCH_LIBRARY_PATH",
            "PYTORCH_LIBRARY_EXCLUSION",
            "PYTORCH_EXTRA_LIBRARY_PATH",
            "LIBSTDCXX_LIBRARY_PATH");

    private EngineEnvironment() {}

    /** Runs the work with the {@code STEERING} variables hidden, then restores them. Refuses if hiding fails. */
    static <T> T hidden(Supplier<T> work) {
        Map<String, String> set = new TreeMap<>();
        for (String name : STEERING) {
            String value = System.getenv(name);
            if (value != null && !(STEERING.indexOf(name) < 2 && Boolean.parseBoolean(value))) {
                set.put(name, value);
            }
        }
        if (set.isEmpty()) {
            return work.get();
        }
        Optional<Map<String, String>> variables = writableVariables();
        variables.ifPresent(all -> set.keySet().forEach(all::remove));
        try {
            if (set.keySet().stream().anyMatch(name -> System.getenv(name) != null)) {
                throw new InvalidInputException("unset " + String.join(" and ", set.keySet())
                        + ", which would make DJL look for another PyTorch than noma's own, or use the network");
            }
            return work.get();
        } finally {
            variables.ifPresent(all -> all.putAll(set));
        }
    }

    /** Java has no way to unset a variable, so this reaches for the map behind {@link System#getenv}. */
    @SuppressWarnings("unchecked")
    private static Optional<Map<String, String>> writableVariables() {
        try {
            Class<?> access = Class.forName("sun.misc.Unsafe");
            java.lang.reflect.Field instance = access.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            Object unsafe = instance.get(null);
            Map<String, String> view = System.getenv();
            Object offset = access.getMethod("objectFieldOffset", java.lang.reflect.Field.class)
                    .invoke(unsafe, view.getClass().getDeclaredField("m"));
            return Optional.of((Map<String, String>)
                    access.getMethod("getObject", Object.class, long.class).invoke(unsafe, view, offset));
        } catch (ReflectiveOperationException | RuntimeException e) {
            return Optional.empty();
        }
    }
}
