package dev.tailwatch.web.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.catalogue.MeasureCatalogue;
import dev.tailwatch.report.Standing;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.wire.codec.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * One HTML file that opens offline. It holds the figures, ECharts and the dashboard's own modules, which an import map
 * serves from data URLs.
 *
 * @param files the names of the claims files, to show
 * @param accounts for each file, what became of its rows and money
 */
public record HtmlReport(List<String> files, List<String> accounts, Instant writtenAt, List<Portfolio> portfolios) {
    private static final String ENTRY = "/dashboard/report.js";
    private static final Pattern IMPORT = Pattern.compile("(?<= from ')\\.[\\w./-]+(?=';)");
    private static final Pattern STYLE_SHEET = Pattern.compile("<link rel=\"stylesheet\" href=\"([^\"]+)\">");

    private static final String PAGE = """
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="%s">
            <title>Tailwatch report</title>
            <link rel="icon" href="%s">
            <style>%s</style>
            <script type="importmap">%s</script>
            <script>%s</script>
            <script type="module">%s</script>
            </head>
            <body>
            <noscript>This report needs JavaScript. It uses no network.</noscript>
            <script type="application/json" id="data">%s</script>
            </body>
            </html>
            """;

    /** What the report shows of one portfolio. */
    public record Portfolio(
            Assessment assessment, Standing.State state, JsonNode settings, Map<String, Object> diagnostics) {
        public static Portfolio of(Assessment assessment, PortfolioSettings given, Map<String, Object> plots) {
            JsonNode settings = Json.read(given.json().getBytes(UTF_8), JsonNode.class);
            return new Portfolio(
                    assessment, Standing.of(assessment, given.rules()).state(), settings, plots);
        }
    }

    /** What the dashboard gets from {@code /api/measures}. */
    @JsonProperty
    List<MeasureCatalogue.Entry> catalogue() {
        return MeasureCatalogue.entries();
    }

    public String html() {
        String style = STYLE_SHEET
                .matcher(resource("/dashboard/index.html"))
                .results()
                .map(link -> resource("/dashboard/" + link.group(1)))
                .collect(joining());
        Map<String, String> modules = new TreeMap<>();
        String start = "import '" + addModule(ENTRY, modules) + "';";
        String importMap = json(Map.of("imports", modules));
        String echarts = resource(StaticFiles.ECHARTS);
        String policy = "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src "
                + hash(style) + "; script-src data: " + String.join(" ", hash(importMap), hash(echarts), hash(start));
        String icon = dataUrl("image/svg+xml", resource("/dashboard/favicon.svg"));
        return PAGE.formatted(policy, icon, style, importMap, echarts, start, json(this));
    }

    /** Adds a module and all it imports, and returns its name in the map. A data URL cannot resolve relative names. */
    private static String addModule(String path, Map<String, String> modules) {
        String name = "tailwatch" + path;
        if (modules.putIfAbsent(name, "") == null) {
            String source = IMPORT.matcher(resource(path))
                    .replaceAll(relative ->
                            addModule(URI.create(path).resolve(relative.group()).getPath(), modules));
            modules.put(name, dataUrl("text/javascript", source));
        }
        return name;
    }

    /** With no "<" in it, users' text cannot end the script element that holds it. */
    private static String json(Object value) {
        return new String(Json.bytes(value), UTF_8).replace("<", "\\u003c");
    }

    private static String dataUrl(String type, String text) {
        return "data:" + type + ";base64," + Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }

    private static String hash(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A browser turns CRLF into LF before it checks a hash, so this does too. */
    private static String resource(String path) {
        try (InputStream in = HtmlReport.class.getResourceAsStream(path)) {
            if (in == null) {
                throw new IllegalStateException("This build lacks " + path + ". Build it again.");
            }
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
