package dev.tailwatch.web;

import static dev.tailwatch.Browser.MARKUP;
import static dev.tailwatch.Browser.card;
import static dev.tailwatch.Browser.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.Browser;
import dev.tailwatch.alerting.Alert;
import dev.tailwatch.pipeline.Health;
import dev.tailwatch.wire.codec.Json;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import java.util.List;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;

/** The dashboard on a real server whose results the test writes, for the states that claims cannot call up at will. */
class DashboardStatesIT {
    private static final String READ_TOKEN = "read-token-of-the-test";
    private static final String WRITE_TOKEN = "write-token-of-the-test";
    private static final String LIMITED =
            "defaults: {capital: 500, rules: [{name: var, measure: annual_var_99.5, above: 1000}]}";
    private static final String NAMES = "tbody a";

    @RegisterExtension
    final Browser browser = new Browser();

    private static void assess(ServedTopics served, String portfolio, double annualVar) {
        served.write(Topic.ASSESSMENTS, portfolio, SampleResults.assessment(portfolio, annualVar));
    }

    private void open(ServedTopics served, String route) {
        browser.open("http://127.0.0.1:" + served.server.port() + "/#/" + route);
    }

    @Test
    void twoThousandPortfoliosAreSearchedSortedAndSharedByKeyboard() {
        try (ServedTopics served = new ServedTopics("")) {
            for (int i = 1; i < 2000; i++) {
                assess(served, "book " + i, 10_000 - i);
            }
            assess(served, MARKUP, 5);
            served.write(Topic.ALERTS, "book 1500", SampleResults.alert("book 1500", "r", Alert.State.WARNING));
            served.write(Topic.ALERTS, "book 1700", SampleResults.alert("book 1700", "r", Alert.State.CRITICAL));
            open(served, "");
            browser.shows("h1", "2 of 2,000 portfolios need attention");
            assertThat(browser.texts(NAMES)).hasSize(50).startsWith("book 1700", "book 1500");

            browser.actions().sendKeys("/koln").perform();
            assertThat(browser.texts(NAMES)).containsExactly(MARKUP);
            browser.type("#search", "book 1");
            browser.find(".by-var button").sendKeys(Keys.ENTER);
            assertThat(browser.texts(NAMES)).startsWith("book 1", "book 10", "book 11");
            browser.actions().sendKeys(Keys.ENTER).perform();
            browser.press(".pager", "Next");
            assertThat(browser.texts(NAMES)).startsWith("book 1949", "book 1948");

            String shared = (String) browser.script("return location.href");
            assertThat(browser.leave()).isEmpty();
            browser.open(shared);
            eventually(() -> assertThat(browser.texts(NAMES)).startsWith("book 1949", "book 1948"));
            browser.press("nav", "Overview");
            eventually(() ->
                    assertThat(browser.find("#search").getDomProperty("value")).isEmpty());
            assertThat(browser.leave()).isEmpty();
        }
    }

    @Test
    void thePageSaysWhenItsFiguresAreNotCurrentAndRecoversByItself() {
        try (ServedTopics served = new ServedTopics("")) {
            assess(served, "..", 1111);
            open(served, "portfolio?name=..");
            browser.shows(card("The 1-in-200 year"), "1,111");
            browser.shows(".connection", "Live");

            served.write(Topic.STATUS, "0_0", new Tally(0, 0, 0, 0, 0, 0, 1));
            browser.shows(".banner", "Catching up", "1 portfolio");
            served.write(Topic.STATUS, "0_0", new Tally(0, 0, 0, 0, 0, 0, 0));
            served.health.set(new Health(Health.State.RUNNING, "", 12_345L));
            browser.shows(".banner", "stale", "12,345");
            served.health.set(new Health(Health.State.WAITING, "Kafka cannot be reached.", null));
            browser.shows(".banner", "stale", "Kafka cannot be reached.");
            served.health.set(new Health(Health.State.RUNNING, "", 0L));
            browser.shows(".connection", "Live");
            assertThat(browser.takeErrors()).isEmpty();

            int port = served.server.port();
            served.stop();
            browser.shows(".banner", "Offline", "connection to the monitor is lost");
            assess(served, "..", 2222);
            served.server = served.start(served.cluster, port);
            browser.shows(card("The 1-in-200 year"), "2,222");
            browser.shows(".connection", "Live");
            assertThat(browser.leave()).allMatch(error -> error.contains("Failed to load resource"));
        }
    }

    @Test
    void anAllClearIsTakenBackWithItsCauseAlthoughNoRecordArrives() {
        try (ServedTopics served = new ServedTopics(LIMITED)) {
            assess(served, "fire", 1);
            open(served, "");
            browser.shows("h1", "The portfolio is within limits");

            served.health.set(StaleStatesIT.STALLED);
            browser.shows("tbody", "Unknown", "Not current", StaleStatesIT.STALL);
            browser.shows(".banner", "Stalled");
            browser.shows("h1", "The portfolio needs attention");
            browser.click(NAMES);
            browser.shows(".cause", StaleStatesIT.STALL);
            eventually(() -> assertThat(browser.texts(".badge")).containsExactly("Unknown", "Unknown"));
            browser.isSound();

            served.health.set(StaleStatesIT.RUNNING);
            eventually(() -> assertThat(browser.texts(".badge")).containsExactly("OK", "OK"));

            served.stop();
            browser.shows(".cause", "connection to the monitor is lost");
            assertThat(browser.texts(".badge")).containsExactly("Unknown", "Unknown");
            assertThat(browser.leave()).allMatch(error -> error.contains("Failed to load resource"));
        }
    }

    @Test
    void theEditorReplacesAnothersChangeOnlyWhenToldTo() {
        try (ServedTopics served = new ServedTopics(LIMITED)) {
            String path = "/api/portfolios/fire/settings";
            assess(served, "fire", 1);
            open(served, "portfolio?name=fire&tab=settings");
            browser.type("[name=capital]", "700");
            served.send("PUT", path, "{\"capital\": 600, \"premium_per_year\": 80}");
            browser.press("form", "Save");
            browser.shows(".outcome", "Not saved", "capital from 500 to 600", "premium_per_year");
            assertThat(served.settings.of("fire").capital()).isEqualTo(600);
            browser.isSound();

            browser.press("form", "Save mine over them");
            browser.shows(".outcome", "Saved.");
            assertThat(served.settings.override("fire")).isEqualTo("{\"capital\":700,\"premium_per_year\":80}");

            served.send("PUT", path, "{\"capital\": 900}");
            browser.type("[name=capital]", "800", Keys.ENTER);
            browser.press("form", "Load the latest");
            eventually(() -> assertThat(browser.find("[name=capital]").getDomProperty("value"))
                    .isEqualTo("900"));
            assertThat(browser.leave()).allMatch(error -> error.contains("412"));
        }
    }

    @Test
    void aTooltipKeepsARulesNameAsTextAndTheChartFollowsTheTheme() {
        try (ServedTopics served = new ServedTopics("")) {
            assess(served, "fire", 1000);
            served.write(Topic.HISTORY, "fire", SampleResults.point("fire", 0));
            ObjectNode alert = Json.MAPPER.valueToTree(SampleResults.alert("fire", "r", Alert.State.WARNING));
            served.writeRaw(Topic.ALERTS, "fire", Json.bytes(alert.put("rule", MARKUP)));
            open(served, "portfolio?name=fire");
            browser.shows(card("History") + ".legend", "Warning");
            eventually(() -> {
                browser.actions()
                        .moveToElement(browser.find(card("History") + "canvas"))
                        .moveByOffset(-200, 3)
                        .perform();
                assertThat(browser.find(".tooltip").getText()).contains(MARKUP);
            });
            browser.isSound();

            String look =
                    "return [getComputedStyle(document.body).color, document.querySelector('canvas').toDataURL()]";
            var light = (List<?>) browser.script(look);
            browser.click("#theme");
            eventually(() -> assertThat(browser.script(look))
                    .asInstanceOf(InstanceOfAssertFactories.LIST)
                    .doesNotContainAnyElementsOf(light));
            assertThat(browser.leave()).isEmpty();
        }
    }

    @Test
    void aRuinCurveThatContradictsTheLatestAssessmentIsWithheld() {
        try (ServedTopics served = new ServedTopics("")) {
            ObjectNode assessment = Json.MAPPER.valueToTree(SampleResults.assessment("fire", 1000));
            ObjectNode ruin = assessment.withObject("/measures/ruin_1y").putNull("reason");
            ruin.put("value", 0.001).put("lower", 0.0005).put("upper", 0.1);
            served.writeRaw(Topic.ASSESSMENTS, "fire", Json.bytes(assessment));
            served.writeRaw(Topic.DIAGNOSTICS, "fire", """
                    {"ruin_curve": {"surplus": 400, "points": [
                      {"capital": 100, "one_year": 0.125, "lower": 0.1, "upper": 0.2, "ultimate": 0.3},
                      {"capital": 400, "one_year": 0.001, "lower": 0.0005, "upper": 0.1, "ultimate": 0.1}]}}""".getBytes(UTF_8));
            open(served, "portfolio?name=fire");
            // The chance falls fivefold with each 100 of capital, so it is 0.005 at 300.
            browser.shows(card("Ruin against capital"), "about 300", "100 less than is held");

            ruin.put("value", 0.03);
            served.writeRaw(Topic.ASSESSMENTS, "fire", Json.bytes(assessment));
            browser.shows(card("Ruin against capital"), "being computed again");
            assertThat(browser.texts(".finding")).isEmpty();
            assertThat(browser.leave()).isEmpty();
        }
    }

    @Test
    void theReadTokenShowsFiguresAndOnlyTheWriteTokenChangesThem() {
        try (ServedTopics served =
                new ServedTopics("http: {read_token: " + READ_TOKEN + ", write_token: " + WRITE_TOKEN + "}")) {
            assess(served, "fire", 1111);
            open(served, "portfolio?name=fire");
            browser.type("[name=token]", "not-the-token-at-all", Keys.ENTER);
            browser.shows(".outcome", "That token is not valid");
            assertThat(browser.takeErrors()).singleElement().asString().contains("401");

            browser.type("[name=token]", READ_TOKEN, Keys.ENTER);
            browser.shows(card("The 1-in-200 year"), "1,111");
            browser.press(".tabs", "Settings");
            browser.shows("main", "Changes need the write token");
            browser.type("[name=token]", WRITE_TOKEN, Keys.ENTER);

            browser.type("[name=premium_per_year]", "0", Keys.ENTER);
            browser.shows(".outcome", "premium_per_year");
            assertThat(browser.takeErrors()).singleElement().asString().contains("400");
            browser.type("[name=premium_per_year]", "800", Keys.ENTER);
            browser.shows(".outcome", "Saved");
            assertThat(served.settings.of("fire").premiumPerYear()).isEqualTo(800);

            browser.press("header", "Sign out");
            browser.shows("main", "This monitor needs a token");
            assertThat(browser.leave()).isEmpty();
        }
    }
}
