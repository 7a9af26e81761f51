package dev.tailwatch.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {

    @Test
    void theExampleCompilesAndPrintsWhatTheReadmeShows(@TempDir Path folder) throws IOException, InterruptedException {
        String readme = Files.readString(Path.of(System.getProperty("tailwatch.root", ".."), "risk-math", "README.md"));
        Path source = Files.writeString(folder.resolve("Example.java"), block(readme, "java"));
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString())
                .redirectError(folder.resolve("errors").toFile())
                .start();
        String printed = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(java.waitFor())
                .as(Files.readString(folder.resolve("errors")))
                .isZero();
        assertThat(printed).isEqualToNormalizingNewlines(block(readme, "text"));
    }

    private static String block(String markdown, String language) {
        int start = markdown.indexOf('\n', markdown.indexOf("```" + language)) + 1;
        return markdown.substring(start, markdown.indexOf("```", start));
    }
}
