package dev.tailwatch.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's own decisions, with scripts in place of Maven and Java. {@link ArchiveIT} runs the real Java. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    @TempDir
    Path folder;

    private Path checkout;
    private Path link;
    private final Map<String, String> environment = new HashMap<>();

    @BeforeEach
    void makeACheckoutWithASpaceInItsName() throws IOException {
        checkout = Files.createDirectory(folder.resolve("my clone"));
        Files.copy(
                Program.CHECKOUT.resolve("tailwatch"),
                checkout.resolve("tailwatch"),
                StandardCopyOption.COPY_ATTRIBUTES);
        Files.createFile(checkout.resolve("pom.xml"));
        for (String module : List.of("schemas", "risk-math", "streams-app")) {
            Files.createDirectories(checkout.resolve(module + "/src/main"));
            Files.createFile(checkout.resolve(module + "/pom.xml"));
        }
        link = Files.createSymbolicLink(folder.resolve("link"), Path.of("my clone/tailwatch"));
        script("my java/bin/java", "echo $$; printf '%s\\n' \"$@\"");
        maven("sleep 0.2");
        environment.put("JAVA_HOME", folder.resolve("my java").toString());
        environment.put("PATH", folder.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
    }

    private void maven(String ending) throws IOException {
        script("bin/mvn", "echo maven speaks; echo >>builds; echo jar >streams-app/target/tailwatch.jar; " + ending);
    }

    private void script(String name, String body) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        assertThat(Files.writeString(file, "#!/bin/sh\n" + body).toFile().setExecutable(true))
                .isTrue();
    }

    private Program launch(String... arguments) throws IOException {
        return new Program(
                folder,
                environment,
                Stream.concat(Stream.of(link), Stream.of(arguments)).toArray());
    }

    private int builds() throws IOException {
        return Files.readAllLines(checkout.resolve("builds")).size();
    }

    @Test
    void javaTakesOverTheProcessWithTheArgumentsUntouched() throws Exception {
        environment.put("TAILWATCH_OPTS", "-Xmx1g -XX:+UseG1GC *");
        Program launched = launch("ingest", "a b.csv", "*", "");

        assertThat(launched.succeed().lines())
                .startsWith(Long.toString(launched.process.pid()))
                .doesNotContain("maven speaks", "-XX:+UseSerialGC")
                .endsWith(
                        "-Xmx1g",
                        "-XX:+UseG1GC",
                        "*",
                        "-jar",
                        checkout.toRealPath() + "/streams-app/target/tailwatch.jar",
                        "ingest",
                        "a b.csv",
                        "*",
                        "");
        assertThat(launched.err()).contains("maven speaks");
    }

    @Test
    void itBuildsOnceEvenForTwoAtATimeAndAgainAfterAnEdit() throws Exception {
        Program first = launch("watch");
        launch("watch").succeed();
        first.succeed();
        assertThat(builds()).isEqualTo(1);

        Path source = Files.createFile(checkout.resolve("risk-math/src/main/New.java"));
        Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(5)));
        launch("watch").succeed();
        assertThat(builds()).isEqualTo(2);
    }

    @Test
    void aFailedOrKilledBuildNeverLeavesAJarToRun() throws Exception {
        maven("exit 1");
        Program failed = launch("watch");
        assertThat(failed.exit()).isEqualTo(1);
        assertThat(failed.err()).contains("The build failed");

        Path lock = checkout.resolve("streams-app/target/build.lock");
        Files.writeString(lock.resolveSibling("tailwatch.jar"), "half a jar");
        Files.createSymbolicLink(lock, Path.of(Long.toString(failed.process.pid())));
        maven("true");
        launch("watch").succeed();
        assertThat(builds()).isEqualTo(2);
    }

    @Test
    void onlyLargeInputGetsTheOptimisingCompiler() throws Exception {
        Path large = Files.write(folder.resolve("large.csv"), new byte[2_000_000]);

        assertThat(launch("demo").succeed()).contains("TieredStopAtLevel");
        assertThat(launch("demo", large.toString()).succeed()).doesNotContain("TieredStopAtLevel");
        assertThat(launch("serve").succeed()).doesNotContain("TieredStopAtLevel");
    }

    @Test
    void aWrongJavaHomeIsNamed() throws Exception {
        environment.put("JAVA_HOME", "/nowhere");
        Program launched = launch("demo");

        assertThat(launched.exit()).isEqualTo(1);
        assertThat(launched.err()).startsWith("tailwatch: JAVA_HOME is /nowhere");
    }
}
