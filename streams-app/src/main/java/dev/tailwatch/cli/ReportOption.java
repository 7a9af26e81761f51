package dev.tailwatch.cli;

import dev.tailwatch.report.FileAccounts;
import dev.tailwatch.settings.SettingsException;
import dev.tailwatch.web.page.HtmlReport;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --html}: collects the portfolios as they are studied, then writes the report. */
final class ReportOption {
    @Option(
            names = "--html",
            paramLabel = "OUT",
            description = "Also writes a report with charts, as one file that opens offline.")
    private @Nullable Path out;

    private final List<HtmlReport.Portfolio> portfolios = new ArrayList<>();

    /** Refuses a bad path before any slow work, and never lets a forgotten OUT cost a claims file. */
    void check() throws IOException {
        if (out == null) {
            return;
        }
        Path folder = out.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(out)) {
            throw new SettingsException("--html is " + out + ". Name a file in a folder that exists.");
        }
        if (Files.exists(out) && Files.size(out) > 0 && !out.toString().matches("(?is).*\\.html?")) {
            throw new SettingsException("--html would overwrite " + out + ". Name the report, like report.html.");
        }
    }

    boolean isWanted() {
        return out != null;
    }

    void add(HtmlReport.Portfolio page) {
        portfolios.add(page);
    }

    void write(List<Path> files, FileAccounts accounts, PrintWriter err) throws IOException {
        if (out == null) {
            return;
        }
        // A report is passed on, so it names the files and not the folders they were in.
        List<String> names = files.stream()
                .map(file -> String.valueOf(file.getFileName()))
                .map(name -> name.equals("-") ? "standard input" : name)
                .toList();
        try {
            Files.writeString(out, new HtmlReport(names, accounts.lines(), Instant.now(), portfolios).html());
        } catch (IOException e) {
            throw new IOException("Cannot write the report " + out + ". Check its permissions and the free space.", e);
        }
        err.println("Wrote the report " + out + ".");
    }
}
