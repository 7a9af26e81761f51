package dev.tailwatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What a test needs from its machine. Without it the test is skipped, except in CI, where it fails. */
public final class Prerequisite {
    private Prerequisite() {}

    public static void require(boolean met, String lack) {
        if (System.getenv("CI") != null) {
            assertThat(met).as("CI may not skip this test: %s", lack).isTrue();
        }
        assumeTrue(met, lack);
    }

    /** The first program on the PATH with one of these names. */
    public static String program(String... names) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), names[0] + " is not installed");
        return found.orElseThrow().toString();
    }
}
