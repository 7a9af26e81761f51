package dev.tailwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportOptionTest {
    @ParameterizedTest
    @CsvSource({"claims.csv, would overwrite", "missing/report.html, a folder that exists", "., a folder that exists"})
    void aBadPathIsRefusedAndNothingIsOverwritten(String out, String cause, @TempDir Path folder) throws IOException {
        Path claims = Files.writeString(folder.resolve("claims.csv"), "amount\n5\n");
        StringWriter printed = new StringWriter();
        PrintWriter both = new PrintWriter(printed, true);

        int exit = Tailwatch.run(
                both, both, "analyze", "--html", folder.resolve(out).toString(), claims.toString());

        assertThat(exit).isEqualTo(2);
        assertThat(printed.toString()).contains(cause).hasLineCount(1);
        assertThat(claims).hasContent("amount\n5\n");
    }
}
