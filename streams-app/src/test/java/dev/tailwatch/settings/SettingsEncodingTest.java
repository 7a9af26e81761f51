package dev.tailwatch.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsEncodingTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "windows-1252"})
    void theFileMayBeSavedByAnyEditor(String charset, @TempDir Path folder) throws IOException {
        for (String end : List.of("\n", "\r\n", "\r")) {
            String yaml = String.join(end, "portfolios:", "  Gebäude:", "    capital:\u00a0500", "");
            Settings settings = Settings.load(Files.write(folder.resolve("s.yaml"), yaml.getBytes(charset)), List.of());
            assertThat(settings.portfolioNames()).containsExactly("Gebäude");
            assertThat(settings.section("portfolios")
                            .entries()
                            .get("Gebäude")
                            .get("capital")
                            .number())
                    .isEqualTo(500);
        }
    }
}
