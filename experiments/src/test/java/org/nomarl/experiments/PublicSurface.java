package org.nomarl.experiments;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;

/** Every public signature, command, flag and setting as a line. Run it at a release to record that release's list. */
final class PublicSurface {
    static final String MUST_IMPLEMENT = "must implement ";

    private PublicSurface() {}

    public static void main(String[] arguments) {
        lines().forEach(System.out::println);
    }

    static SortedSet<String> lines() {
        SortedSet<String> lines = new TreeSet<>();
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("org.nomarl").stream()
                        .filter(type -> !type.getPackageName().contains(".internal"))
                        .map(JavaClass::reflect)
                        .filter(PublicSurface::isVisible)
                        .forEach(type -> lines.addAll(of(type)));
        // A member that names an internal type is internal too.
        lines.removeIf(line -> line.contains(".internal."));
        for (String command : matches("(?m)^  ([a-z]+)  ", help("--help"))) {
            lines.add("command " + command);
            matches("(?m)^ +(?:-\\w, )?(--[a-z-]+(?:, --[a-z-]+)*)", help(command, "--help")).stream()
                    .flatMap(names -> Arrays.stream(names.split(", ")))
                    .forEach(flag -> lines.add("flag " + command + " " + flag));
        }
        for (String agent : Trainer.agents()) {
            Trainer trainer = Trainer.of(agent, Settings.defaults());
            trainer.settings().forEach(setting -> lines.add("setting " + agent + " " + setting.name()));
            if (!trainer.isOffline()) {
                Trainer.of(agent, Settings.defaults().with("blackBox", true))
                        .settings()
                        .forEach(setting -> lines.add("setting " + agent + " " + setting.name()));
            }
        }
        return lines;
    }

    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    static SortedSet<String> of(Class<?> type) {
        SortedSet<String> lines = new TreeSet<>();
        String name = type.getName();
        lines.add((type.isInterface() ? "interface " : type.isRecord() ? "record " : "class ") + name);
        if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed()) {
            lines.add("extensible " + name);
        }
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .flatMap(parent -> parent instanceof Class<?> plain
                        ? Stream.concat(Stream.of(parent), Arrays.stream(plain.getGenericInterfaces()))
                        : Stream.of(parent))
                .filter(parent -> parent != Object.class && parent != Record.class)
                .forEach(parent -> lines.add("subtype " + name + " of " + parent.getTypeName()));
        for (Executable constructor : type.getConstructors()) {
            lines.add("new " + name + parameters(constructor));
        }
        for (Field field : type.getFields()) {
            lines.add(
                    kind(field, "field ") + field.getGenericType().getTypeName() + " " + name + "." + field.getName());
        }
        for (Method method : type.getMethods()) {
            if (method.getDeclaringClass().getName().startsWith("org.nomarl") && !method.isSynthetic()) {
                String signature = name + "." + method.getName() + parameters(method);
                lines.add(
                        kind(method, "method ") + method.getGenericReturnType().getTypeName() + " " + signature);
                if (Modifier.isAbstract(method.getModifiers())) {
                    lines.add(MUST_IMPLEMENT + signature);
                }
            }
        }
        return lines;
    }

    private static String kind(Member member, String kind) {
        return Modifier.isStatic(member.getModifiers()) ? "static " + kind : kind;
    }

    private static String parameters(Executable executable) {
        return Arrays.stream(executable.getGenericParameterTypes())
                        .map(Type::getTypeName)
                        .collect(Collectors.joining(", ", "(", executable.isVarArgs() ? "...)" : ")"))
                + Arrays.stream(executable.getExceptionTypes())
                        .map(thrown -> " throws " + thrown.getName())
                        .collect(Collectors.joining());
    }

    private static String help(String... arguments) {
        StringWriter out = new StringWriter();
        Noma.run(new PrintWriter(out), new PrintWriter(new StringWriter()), arguments);
        return out.toString();
    }

    private static List<String> matches(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
