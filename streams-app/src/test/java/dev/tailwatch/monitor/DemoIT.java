package dev.tailwatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.SharedData;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.cli.Tailwatch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
    @TempDir
    Path folder;

    /** The fit is that of R's evd, taken on to the exact optimum. */
    @Test
    void theDanishClaimsStreamThroughTheBrokerToTheKnownFitAndRaiseBothAlerts() throws Exception {
        String claims = SharedData.file("danish_fire.csv").toString();
        Path settings = Files.writeString(folder.resolve("settings.yaml"), """
                portfolios:
                  danish-fire:
                    capital: 500
                    premium_per_year: 800
                    rules:
                      - {name: solvency, measure: ruin_1y, above: 0.005}
                      - {name: one-in-200, measure: annual_var_99.5, above: 1000}
                """);
        MonitorClient client = new MonitorClient(BrokerNodes.freePort());
        try (JavaProcess demo = new JavaProcess(
                folder.resolve("demo.log"),
                Map.of(),
                Tailwatch.class,
                "demo",
                claims,
                "--config=" + settings,
                "--set=tail.threshold=10",
                "--kafka-port=0",
                "--port=" + client.port())) {
            MonitorClient.eventually(() -> assertThat(client.get("/api/alerts").findValuesAsText("rule"))
                    .containsExactlyInAnyOrder("solvency", "one-in-200"));
            MonitorClient.eventually(
                    () -> assertThat(demo.output()).contains("2,167 claims from 1980-01-03 to 1990-12-31"));

            Assessment live = client.assessments().get("danish-fire");
            assertThat(live.claims()).isEqualTo(2_167);
            assertThat(live.exceedances()).isEqualTo(109);
            assertThat(live.measures().get("gpd_shape").value()).isCloseTo(0.496986, within(5e-7));
            assertThat(live.measures().get("gpd_scale").value()).isCloseTo(6.975468, within(5e-7));
            assertThat(live.measures().get("claim_var_99").value()).isCloseTo(27.290, within(5e-4));
            demo.signal("TERM");
            assertThat(demo.awaitExit()).isZero();
        }
    }
}
