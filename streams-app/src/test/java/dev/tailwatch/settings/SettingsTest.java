package dev.tailwatch.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            capitol: 5                          | line 3: portfolios.fire.capitol is not a setting. Did you mean capital?
            tail: {treshold: 5}                 | Did you mean threshold?
            tail: {k: 50, threshold: 5}         | line 3: portfolios.fire.tail takes one of
            tail: {rule: hill}                  | Choose one of: drees-kaufmann, bootstrap, reiss-thomas, beirlant
            capital: lots                       | line 3: portfolios.fire.capital is "lots", not a number
            capital: -1                         | It must be 0 or more
            window: 3 fortnights                | Write it like 10 years
            levels: [0.995]                     | a percentage from 50 to 99.999
            observed_from: 01/02/2024           | Write it like 2024-01-31
            layers: [{name: a, retention: 1}, {name: a, retention: 2}] | is used twice
            capital: [1                         | not valid YAML
            """)
    void aBadSettingIsRefusedWithItsPlaceAndTheRemedy(String line, String message) {
        assertThatThrownBy(() -> Settings.parse("portfolios:\n  fire:\n    " + line + "\n"))
                .isInstanceOf(SettingsException.class)
                .hasMessageContaining(message);
    }

    @Test
    void anOverrideBeatsThePortfolioWhichBeatsSetWhichBeatsTheDefaults() {
        Settings settings = Settings.parse(
                "{defaults: {capital: 1, tail: {k: 50}}, portfolios: {Fire: {Capital: 3, Premium-Per-Year: 7}}}",
                "capital=2",
                "tail.threshold=10",
                "levels=99.9,95");
        assertThat(settings.of("other").capital()).isEqualTo(2);
        assertThat(settings.of("Fire").capital()).isEqualTo(3);
        assertThat(settings.of("Fire", "{\"capital\": 4}").capital()).isEqualTo(4);
        assertThat(settings.of("Fire", "{\"capital\": 4}").premiumPerYear()).isEqualTo(7);
        assertThat(settings.of("Fire").tail()).isEqualTo(new TailSettings(10.0, null, null));
        assertThat(settings.of("Fire").levels()).containsExactly(95.0, 99.9);
    }

    @Test
    void defaultRulesApplyBesideAPortfoliosOwnUnlessTheyShareAName() {
        Settings settings = Settings.parse("""
                defaults: {rules: [{name: a, measure: hill, above: 1}, {name: b, measure: hill, above: 2}]}
                portfolios: {fire: {rules: [{name: b, measure: hill, above: 3}]}}
                """);
        assertThat(settings.of("fire").rules()).extracting(Rule::name).containsExactly("a", "b");
        assertThat(settings.of("fire").json()).contains("\"above\":3").doesNotContain("\"above\":2");
    }

    @Test
    void anInvalidOverrideLeavesTheLastGoodOneInForce() {
        LiveSettings live = new LiveSettings(Settings.parse(""), unchecked -> {});
        live.accept("fire", "{\"capital\": 4}");
        assertThatThrownBy(() -> live.accept("fire", "{\"capital\": \"x\"}")).isInstanceOf(SettingsException.class);
        assertThat(live.of("fire").capital()).isEqualTo(4);
        assertThat(live.refusals()).containsOnlyKeys("fire");
    }

    @Test
    void theManualListsExactlyThePortfolioKeys() throws IOException {
        String page = Files.readString(Path.of(System.getProperty("tailwatch.root"), "docs/settings.md"));
        String table = page.substring(page.indexOf("## Keys of"), page.indexOf("## Other sections"));
        assertThat(Pattern.compile("(?m)^\\| `(\\w+)`").matcher(table).results().map(row -> row.group(1)))
                .containsExactlyInAnyOrder(PortfolioSettings.KEYS);
    }

    @Test
    void deepNestingIsRefused() {
        assertThatThrownBy(() -> Settings.parse("defaults: " + "[".repeat(40) + "]".repeat(40)))
                .hasMessageContaining("may nest 16 deep");
    }
}
