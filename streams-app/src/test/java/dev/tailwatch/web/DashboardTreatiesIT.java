package dev.tailwatch.web;

import static dev.tailwatch.Browser.card;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Analyzed;
import dev.tailwatch.Browser;
import dev.tailwatch.assessment.Books;
import dev.tailwatch.batch.ClaimTable;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.Days;
import dev.tailwatch.settings.Rule;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.web.page.HtmlReport;
import dev.tailwatch.wire.kafka.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A programme on the dashboard and in the report. */
class DashboardTreatiesIT {
    private static final String SETTINGS = """
            portfolios:
              book:
                capital: 1m
                premium_per_year: 2,000,000
                reinsurance:
                  treaties:
                    - {name: first, kind: per_risk, retention: 100k, cover: 100k, reinstatements: [0, 100%], premium: 40k}
                    - {name: second, kind: Per-Risk, retention: 250k, cover: 500k, share: 90%, reinstatements: [100%], premium: 30k}
                    - {name: cat, kind: per_event, retention: 300k, cover: 1m, premium: 10k}
                    - {name: quota, kind: quota_share, share: 30%, premium: 500k}
                    - {name: stop, kind: stop_loss, retention: 1.5m, cover: 500k, premium: 5k}
                rules:
                  - {name: cover, measure: treaty_erosion_first, above: 75%}
                  - {name: notify, treaty: second, share_of_retention: 50%}
            """;

    @RegisterExtension
    final Browser browser = new Browser();

    /** The three largest claims of the last year are 180,000, 200,000 and 400,000. */
    private static List<Claim> claims() {
        List<Double> amounts = new ArrayList<>(Arrays.stream(Books.ideal(2000, p -> 10_000 * (Math.pow(p, -0.4) - 1)))
                .boxed()
                .toList());
        Collections.shuffle(amounts, new Random(2));
        double[] all = IntStream.range(0, 2000)
                .mapToDouble(i -> i < 1790 ? amounts.get(i) : Math.min(90_000, amounts.get(i)))
                .toArray();
        all[1850] = 180_000;
        all[1900] = 200_000;
        all[1950] = 400_000;
        return Books.overTenYears(all);
    }

    private void drawsTheProgramme() {
        browser.shows(card("Gross and net"), "Gross", "Net", "Annual VaR 99.5%", "without the stop loss");
        assertThat(browser.texts(".towers h3"))
                .containsExactly("Each claim", "Each event", "A share of everything", "The year’s total");
        assertThat(browser.texts(".towers > li:first-child strong")).containsExactly("second", "first");
        browser.shows("[aria-label='Treaty first']", "93.3% used", "280K", "20,000", "40,000");
        browser.shows("[aria-label='Treaty second']", "15% used", "90% placed", "135K");
        browser.shows(".towers", "Kept from 200");
        assertThat(browser.find("[aria-label='Treaty second'] .spent").getDomAttribute("width"))
                .isEqualTo("15%");
        browser.isSound();
        browser.width(360);
        browser.isSound();
    }

    @Test
    void theDashboardDrawsEachTowerAndEditsANotice() {
        try (ServedTopics served = new ServedTopics(SETTINGS)) {
            Analyzed.of(claims(), Settings.parse(SETTINGS), Days.today())
                    .forEach((name, assessment) -> served.write(Topic.ASSESSMENTS, name, assessment));
            browser.open("http://127.0.0.1:" + served.server.port() + "/");
            browser.press(".portfolios", "book");
            browser.shows(card("Limits"), "above 50% of the retention of second", "at most 75%");
            drawsTheProgramme();

            browser.press(".tabs", "Settings");
            browser.type("[aria-label='Rule notify'] [name=limit]", "75%");
            browser.press(".actions.pinned", "Save");
            browser.shows(".actions .outcome", "Saved");
            assertThat(served.settings.of("book").rules())
                    .extracting(Rule::limit)
                    .containsExactly(0.75, 0.75);
            assertThat(browser.leave()).isEmpty();
        }
    }

    @Test
    void soDoesTheReport(@TempDir Path folder) throws IOException {
        List<HtmlReport.Portfolio> all = ClaimTable.of(claims())
                .study(
                        Settings.parse(SETTINGS),
                        Days.today(),
                        study -> HtmlReport.Portfolio.of(study.assessment(), study.settings(), study.diagnostics()));
        String html = new HtmlReport(List.of("claims.csv"), List.of("claims.csv"), Instant.EPOCH, all).html();
        browser.open(
                Files.writeString(folder.resolve("report.html"), html).toUri().toString());
        drawsTheProgramme();
    }
}
