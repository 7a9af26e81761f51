package dev.tailwatch.web;

import static dev.tailwatch.Browser.MARKUP;
import static dev.tailwatch.Browser.card;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.Analyzed;
import dev.tailwatch.Browser;
import dev.tailwatch.Company;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.Days;
import dev.tailwatch.monitor.MonitorClient;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.web.page.HtmlReport;
import dev.tailwatch.wire.kafka.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A group on the dashboard and in the report. */
class DashboardGroupsIT {
    private static final String SETTINGS = Company.SETTINGS.replace("motor]", "'" + MARKUP + "']");
    private static final List<Claim> CLAIMS = Stream.concat(
                    Company.property().stream(), Company.line(MARKUP, 600, 8, 0.1).stream())
            .toList();

    @RegisterExtension
    final Browser browser = new Browser();

    private static Map<String, Assessment> assessed(List<Claim> claims) {
        return Analyzed.of(claims, Settings.parse(SETTINGS), Days.today());
    }

    private void leadsWithTheCompanyAndItsShares() {
        browser.shows(".heading", "From 1,000 claims");
        browser.shows("main section:first-of-type", "company", "OK", "Solvency ratio", "Risk capital");
        assertThat(browser.texts(".shares a")).containsExactly("property", MARKUP);
        assertThat(browser.texts(".shares strong").stream()
                        .mapToDouble(share -> Double.parseDouble(share.replace("%", "")))
                        .sum())
                .isCloseTo(100, within(0.11));
        assertThat(browser.texts(".portfolios tbody a")).containsExactlyInAnyOrder("property", MARKUP);
        browser.width(360);
        browser.isSound();

        browser.press(card("company"), "company");
        browser.shows(card("Solvency ratio"), "Own funds of 900");
        browser.shows(card("The 1-in-200 year"), "net losses");
        browser.shows(card("Other figures"), "Capital if independent", "Capital if comonotonic");
        browser.shows(card("Shares of the capital"), MARKUP);
        browser.isSound();
    }

    @Test
    void theDashboardLeadsWithTheCompanyWhoseFundsCanBeEdited() throws Exception {
        try (ServedTopics served = new ServedTopics(SETTINGS)) {
            assessed(CLAIMS).forEach((name, assessment) -> served.write(Topic.ASSESSMENTS, name, assessment));
            browser.open("http://127.0.0.1:" + served.server.port() + "/");
            leadsWithTheCompanyAndItsShares();

            assertThat(new MonitorClient(served.server.port())
                            .send("DELETE", "/api/portfolios/company", "")
                            .body())
                    .asString()
                    .contains("is a group");

            browser.press(".tabs", "Settings");
            browser.type("[name=own_funds]", "1200");
            browser.press(".actions.pinned", "Save");
            browser.shows(".actions .outcome", "Saved");
            assertThat(served.settings.of("company").group().ownFunds()).isEqualTo(1200);
            assertThat(served.settings.of("company").rules()).hasSize(1);

            served.write(
                    Topic.ASSESSMENTS, "company", assessed(Company.property()).get("company"));
            browser.open("http://127.0.0.1:" + served.server.port() + "/#/");
            browser.shows(card("company"), "Unknown", "The member " + MARKUP + " has no annual loss");
            browser.shows(".heading", "1 of 3 portfolios and groups needs attention");
            browser.isSound();
            assertThat(browser.leave()).isEmpty();
        }
    }

    @Test
    void soDoesTheReport(@TempDir Path folder) throws IOException {
        List<HtmlReport.Portfolio> all = ClaimTable.of(CLAIMS)
                .study(
                        Settings.parse(SETTINGS),
                        Days.today(),
                        study -> HtmlReport.Portfolio.of(study.assessment(), study.settings(), study.diagnostics()));
        Path report = Files.writeString(
                folder.resolve("report.html"),
                new HtmlReport(List.of("claims.csv"), List.of("claims.csv"), Instant.EPOCH, all).html());
        browser.open(report.toUri().toString());
        leadsWithTheCompanyAndItsShares();
    }
}
